import { BOOLEAN, DATE_TIME, DOUBLE } from '../../../rdf/xsd/value-column.js';

export const NO_ORDER = 255;

/** ORDER BY sorts the values of one class by their numbers. Those of `NO_ORDER` need their terms. */
export function orderClassOf(kind: number, number: number): number {
  if (kind >= DOUBLE) return Number.isFinite(number) ? DOUBLE : NO_ORDER;
  if (kind >= DATE_TIME) return DATE_TIME;
  return kind === BOOLEAN ? BOOLEAN : NO_ORDER;
}
