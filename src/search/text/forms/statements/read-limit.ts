import { QueryError } from '../../../../base/errors.js';
import type { Term } from '../../../../rdf/terms.js';
import { numericOf } from '../../../../rdf/xsd/value.js';
import { showTerm } from '../../../arguments/pattern-terms.js';

/** Only for the integer datatypes: `10.0` is none. */
export function integerOf(term: Term): number | undefined {
  const value = numericOf(term);
  return value?.kind === 'integer' ? value.number : undefined;
}

/** A negative limit is as good as none. */
export function readLimit(form: string, term: Term | undefined): number | undefined {
  if (!term) return undefined;
  const limit = integerOf(term);
  if (limit === undefined) throw new QueryError(`the limit of ${form} must be an integer, not ${showTerm(term)}`);
  return limit < 0 ? undefined : limit;
}
