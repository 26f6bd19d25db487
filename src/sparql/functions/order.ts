/** The order of ORDER BY, MIN and MAX (SPARQL 1.1 §15.1). It is total, and agrees with `<` wherever that has an answer. */
import type { Literal, Term } from '../../rdf/terms.js';
import { codePointKey } from '../../rdf/xsd/compare-code-points.js';
import { Decimal } from '../../rdf/xsd/decimal.js';
import { referenceEnd } from '../../rdf/xsd/duration.js';
import type { Numeric } from '../../rdf/xsd/numeric.js';
import { isDuration, isMoment, isNumeric, valueOf } from '../../rdf/xsd/value.js';

/** Compared field by field. */
export interface SortKey {
  readonly rank: number;
  readonly number: number;
  /** Tells apart values with the same nearest double. Absent for a double, which counts as its shortest decimal. */
  readonly exact: Decimal | undefined;
  readonly text: string;
  /** A language or a datatype. */
  readonly qualifier: string;
}

const RANKS = {
  unbound: 0,
  BlankNode: 1,
  NamedNode: 2,
  notANumber: 3,
  negativeInfinity: 4,
  number: 5,
  positiveInfinity: 6,
  boolean: 7,
  date: 8,
  time: 9,
  duration: 10,
  string: 11,
  unknown: 12,
};

const UNBOUND = numberKey(RANKS.unbound, 0);

function numberKey(rank: number, number: number, exact?: Decimal): SortKey {
  return { rank, number, exact, text: '', qualifier: '' };
}

function exactKey(rank: number, exact: Decimal): SortKey {
  return numberKey(rank, exact.toNumber(), exact);
}

function textKey(rank: number, text: string, qualifier = ''): SortKey {
  return { rank, number: 0, exact: undefined, text: codePointKey(text), qualifier };
}

export function sortKey(term: Term | undefined): SortKey {
  if (!term) return UNBOUND;
  return term.termType === 'Literal' ? literalKey(term) : textKey(RANKS[term.termType], term.value);
}

function literalKey(term: Literal): SortKey {
  const value = valueOf(term);
  if (isNumeric(value)) return numericKey(value);
  if (isMoment(value)) return exactKey(value.kind === 'time' ? RANKS.time : RANKS.date, value.instant);
  if (isDuration(value)) return exactKey(RANKS.duration, referenceEnd(value));
  if (value.kind === 'boolean') return numberKey(RANKS.boolean, Number(value.truth));
  if (value.kind === 'unknown') return textKey(RANKS.unknown, term.value, term.datatype.value);
  return textKey(RANKS.string, term.value, term.language);
}

function numericKey({ number, exact }: Numeric): SortKey {
  if (exact || Number.isFinite(number)) return numberKey(RANKS.number, number, exact);
  if (Number.isNaN(number)) return numberKey(RANKS.notANumber, 0);
  return numberKey(number < 0 ? RANKS.negativeInfinity : RANKS.positiveInfinity, 0);
}

/** Whether its text is the first thing that tells this key from others of its rank. */
export function goesByText({ rank }: SortKey): boolean {
  return rank === RANKS.NamedNode || rank === RANKS.BlankNode || rank >= RANKS.string;
}

export function compareSortKeys(left: SortKey, right: SortKey): number {
  if (left.rank !== right.rank) return left.rank - right.rank;
  if (left.number !== right.number) return left.number < right.number ? -1 : 1;
  if (left.exact || right.exact) return exactValue(left).compare(exactValue(right));
  if (left.text < right.text) return -1;
  if (left.text !== right.text) return 1;
  if (left.qualifier !== right.qualifier) return left.qualifier < right.qualifier ? -1 : 1;
  return 0;
}

function exactValue({ exact, number }: SortKey): Decimal {
  return exact ?? Decimal.fromNumber(number);
}
