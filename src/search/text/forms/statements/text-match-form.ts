/** dotNetRDF's `( ?match ?score ) pf:textMatch ( "text" threshold limit )`. */
import { QueryError } from '../../../../base/errors.js';
import { BUILT_IN_PREFIXES } from '../../../../rdf/prefixes.js';
import type { Term } from '../../../../rdf/terms.js';
import { doubleLiteral, numberOf } from '../../../../rdf/xsd/literals.js';
import { showTerm } from '../../../arguments/pattern-terms.js';
import { integerOf, readLimit } from './read-limit.js';
import type { SearchArguments, StatementForm } from './statement-search.js';

const NAME = 'pf:textMatch';

export const TEXT_MATCH_FORM: StatementForm = {
  name: NAME,
  iri: `${BUILT_IN_PREFIXES.pf}textMatch`,
  outputs: ['score'],
  syntax: {},
  takesVariables: false,
  matchedPart: ({ textMatchBinds }) => textMatchBinds,
  scoreLiteral: doubleLiteral,
  readArguments,
};

function readArguments([text, ...numbers]: readonly Term[]): SearchArguments {
  if (text.termType !== 'Literal') throw new QueryError(`the text of ${NAME} must be a literal, not ${showTerm(text)}`);
  if (numbers.length > 2) throw new QueryError(`${NAME} takes at most a text, a minimum score and a limit`);
  const isLoneLimit = numbers.length === 1 && integerOf(numbers[0]) !== undefined;
  const [threshold, limit] = isLoneLimit ? [undefined, numbers[0]] : [numbers.at(0), numbers.at(1)];
  return {
    text: text.value,
    fields: [],
    leastScore: threshold ? readThreshold(threshold) : -Infinity,
    limit: readLimit(NAME, limit) ?? Infinity,
  };
}

function readThreshold(term: Term): number {
  const score = numberOf(term) ?? NaN;
  if (!Number.isNaN(score)) return score;
  throw new QueryError(`the minimum score or limit of ${NAME} must be a number, not ${showTerm(term)}`);
}
