/** The values of many terms in typed arrays. A value that a double does not identify is `OTHER`: ask its term. */
import type { Literal, Term } from '../terms.js';
import { Decimal } from './decimal.js';
import { booleanLiteral, numericLiteral } from './literals.js';
import type { Moment } from './moment.js';
import { exactNumber, floatingNumber, type Numeric } from './numeric.js';
import { isMoment, isNumeric, valueOf } from './value.js';

/** Unbound, or an expression's error. */
export const NO_VALUE = 0;
export const OTHER = 1;
/** An IRI or a blank node. Its number is its id. */
export const RESOURCE = 2;
/** An xsd:string. Its number is its id. */
export const STRING = 3;
export const BOOLEAN = 4;
/** The number of these four is their instant, in seconds. This one is in UTC, or has no zone. */
export const DATE_TIME = 5;
export const SHIFTED_DATE_TIME = 6;
export const DATE = 7;
export const ZONED_DATE = 8;
/** The kinds from here on are numbers. */
export const DOUBLE = 9;
export const FLOAT = 10;
export const INTEGER = 11;
/** `DECIMAL + n` is a decimal with at most n digits after the point. */
export const DECIMAL = 12;

/** No two decimals of up to this many digits have the same nearest double. */
export const EXACT_DIGITS = 15;
export const EXACT_UNITS = 10 ** EXACT_DIGITS;
export const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, digits) => Number(`1e${digits}`));

export function scaleOf(exactKind: number): number {
  return exactKind === INTEGER ? 0 : exactKind - DECIMAL;
}

/** The whole number `number * 10^scale`. It is exact if it is below `EXACT_UNITS`. */
export function unitsOf(number: number, scale: number): number {
  return scale === 0 ? number : Math.round(number * POWERS_OF_TEN[scale]);
}

export class ValueColumn {
  readonly kinds: Uint8Array;
  readonly numbers: Float64Array;

  constructor(readonly size: number) {
    // Each buffer is work for the collector, except those of tiny arrays, which V8 keeps on its own heap.
    const buffer = size > 8 ? new ArrayBuffer(9 * size) : undefined;
    this.numbers = buffer ? new Float64Array(buffer, 0, size) : new Float64Array(size);
    this.kinds = buffer ? new Uint8Array(buffer, 8 * size) : new Uint8Array(size);
  }

  /** This column, or a longer copy with room for `size` rows. */
  withRoomFor(size: number): ValueColumn {
    if (size <= this.size) return this;
    const longer = new ValueColumn(Math.max(size, 2 * this.size));
    longer.kinds.set(this.kinds);
    longer.numbers.set(this.numbers);
    return longer;
  }

  /** The rows at these positions, in that order. */
  at(positions: Uint32Array): ValueColumn {
    const picked = new ValueColumn(positions.length);
    for (let row = 0; row < positions.length; row++)
      picked.set(row, this.kinds[positions[row]], this.numbers[positions[row]]);
    return picked;
  }

  set(row: number, kind: number, number: number): void {
    this.kinds[row] = kind;
    this.numbers[row] = number;
  }

  /** Without an id that only equal terms share, a resource or a string is `OTHER`. */
  setTerm(row: number, term: Term | undefined, id?: number): void {
    if (!term) return this.set(row, NO_VALUE, 0);
    const value = term.termType === 'Literal' ? valueOf(term) : undefined;
    if (id !== undefined && (!value || value.kind === 'string')) this.set(row, value ? STRING : RESOURCE, id);
    else if (!value) this.set(row, OTHER, 0);
    else if (isNumeric(value)) this.set(row, kindOfNumber(value), value.number);
    else if (isMoment(value)) this.set(row, kindOfMoment(value), value.instant.toNumber());
    else if (value.kind === 'boolean') this.set(row, BOOLEAN, Number(value.truth));
    else this.set(row, OTHER, 0);
  }

  /** The row must hold a number. */
  numericAt(row: number): Numeric {
    const kind = this.kinds[row];
    const number = this.numbers[row];
    if (kind < INTEGER) return floatingNumber(kind === FLOAT ? 'float' : 'double', number);
    const scale = scaleOf(kind);
    return exactNumber(kind === INTEGER ? 'integer' : 'decimal', Decimal.of(unitsOf(number, scale), scale));
  }

  /** A number or a boolean, written as an operator writes its result. */
  literalAt(row: number): Literal | undefined {
    if (this.kinds[row] === BOOLEAN) return booleanLiteral(this.numbers[row] === 1);
    return this.kinds[row] >= DOUBLE ? numericLiteral(this.numericAt(row)) : undefined;
  }
}

function fitsDouble({ units, scale }: Decimal): boolean {
  return typeof units === 'number' && Math.abs(units) < EXACT_UNITS && scale <= EXACT_DIGITS;
}

function kindOfNumber(value: Numeric): number {
  if (!value.exact) return value.kind === 'float' ? FLOAT : DOUBLE;
  if (!fitsDouble(value.exact)) return OTHER;
  return value.kind === 'integer' ? INTEGER : DECIMAL + value.exact.scale;
}

function kindOfMoment({ kind, zone, instant }: Moment): number {
  if (!fitsDouble(instant)) return OTHER;
  if (kind === 'date') return zone === undefined ? DATE : ZONED_DATE;
  if (kind === 'dateTime') return zone ? SHIFTED_DATE_TIME : DATE_TIME;
  return OTHER;
}
