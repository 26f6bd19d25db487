import type { Term } from '../../rdf/terms.js';
import { XSD } from '../../rdf/vocabulary.js';
import { FALSE, TRUE } from '../../rdf/xsd/literals.js';
import type { Numeric } from '../../rdf/xsd/numeric.js';
import { isNumeric, isNumericDatatype, valueOf } from '../../rdf/xsd/value.js';

/** The effective boolean value (SPARQL 1.1 §17.2.2), or undefined for a type error. */
export function effectiveBoolean(term: Term | undefined): boolean | undefined {
  if (term === TRUE) return true;
  if (term === FALSE) return false;
  if (term?.termType !== 'Literal') return undefined;

  const value = valueOf(term);
  if (value.kind === 'boolean') return value.truth;
  if (value.kind === 'string' || value.kind === 'langString') return term.value !== '';
  if (isNumeric(value)) return numberIsTrue(value);
  const illTyped = term.datatype.value === XSD.boolean || isNumericDatatype(term.datatype.value);
  return illTyped ? false : undefined;
}

export function numberIsTrue(value: Numeric): boolean {
  return Boolean(value.exact ? value.exact.sign : value.number);
}
