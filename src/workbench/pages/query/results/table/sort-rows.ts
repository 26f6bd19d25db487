import type { Term } from '../../../../../rdf/terms.js';
import { compareMoments } from '../../../../../rdf/xsd/moment.js';
import { compareNumbers } from '../../../../../rdf/xsd/numeric.js';
import { isMoment, isNumeric, type Value, valueOf } from '../../../../../rdf/xsd/value.js';
import type { Row } from '../../../../api/sparql.js';

export interface Order {
  readonly variable: string;
  readonly direction: 'ascending' | 'descending';
}

interface SortKey {
  /** Keys of different groups are not compared by value. */
  readonly group: string;
  readonly value?: Value;
  readonly text: string;
}

const COLLATOR = new Intl.Collator(undefined, { numeric: true });

/** Numbers and dates by value, text as the user's language has it, and unbound values last in either direction. */
export function sortRows(rows: readonly Row[], { variable, direction }: Order): Row[] {
  const sign = direction === 'ascending' ? 1 : -1;
  const bound = rows.flatMap((row) => (row[variable] ? { row, key: keyOf(row[variable]) } : []));
  bound.sort((left, right) => sign * compareKeys(left.key, right.key));
  return bound.map(({ row }) => row).concat(rows.filter((row) => !row[variable]));
}

function keyOf(term: Term): SortKey {
  const text = term.value;
  if (term.termType !== 'Literal') return { group: term.termType, text };
  const value = valueOf(term);
  if (isNumeric(value) && !Number.isNaN(value.number)) return { group: 'number', value, text };
  return isMoment(value) ? { group: value.kind, value, text } : { group: 'text', text };
}

function compareKeys(left: SortKey, right: SortKey): number {
  if (left.group !== right.group) return left.group < right.group ? -1 : 1;
  return compareValues(left.value, right.value) ?? COLLATOR.compare(left.text, right.text);
}

function compareValues(left: Value | undefined, right: Value | undefined): number | undefined {
  if (!left || !right) return undefined;
  if (isNumeric(left) && isNumeric(right)) return compareNumbers(left, right);
  return isMoment(left) && isMoment(right) ? compareMoments(left, right) : undefined;
}
