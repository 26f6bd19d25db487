/** The values of XSD's number types, their lexical forms, and arithmetic with XPath's type promotion. */
import { Decimal } from './decimal.js';

export interface ExactNumber {
  readonly kind: 'integer' | 'decimal';
  /** The nearest double. */
  readonly number: number;
  readonly exact: Decimal;
}

export interface FloatingNumber {
  readonly kind: 'float' | 'double';
  readonly number: number;
  readonly exact: undefined;
}

export type Numeric = ExactNumber | FloatingNumber;

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const FLOATING = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const SPECIAL_VALUES = new Map([
  ['INF', Infinity],
  ['+INF', Infinity],
  ['-INF', -Infinity],
  ['NaN', NaN],
]);
/** This many digits tell any two floats apart. */
const FLOAT_DIGITS = 9;
const DIGITS_THAT_A_FLOAT_KEEPS = 6;
const SMALLEST_NORMAL_FLOAT = 2 ** -126;

type Bounds = readonly [least: number | bigint, greatest: number | bigint];
const signed = (bits: bigint): Bounds => [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
const unsigned = (bits: bigint): Bounds => [0, 2n ** bits - 1n];

/** xsd:integer and the types derived from it, by local name. */
export const INTEGER_TYPES: Readonly<Record<string, Bounds>> = {
  integer: [-Infinity, Infinity],
  nonPositiveInteger: [-Infinity, 0],
  negativeInteger: [-Infinity, -1],
  nonNegativeInteger: [0, Infinity],
  positiveInteger: [1, Infinity],
  long: signed(64n),
  int: signed(32n),
  short: signed(16n),
  byte: signed(8n),
  unsignedLong: unsigned(64n),
  unsignedInt: unsigned(32n),
  unsignedShort: unsigned(16n),
  unsignedByte: unsigned(8n),
};

export function exactNumber(kind: ExactNumber['kind'], exact: Decimal): ExactNumber {
  return { kind, number: exact.toNumber(), exact };
}

export function floatingNumber(kind: FloatingNumber['kind'], number: number): FloatingNumber {
  return { kind, number: kind === 'float' ? Math.fround(number) : number, exact: undefined };
}

export function parseInteger(text: string, bounds: Bounds): ExactNumber | undefined {
  if (!INTEGER.test(text)) return undefined;
  const exact = Decimal.parse(text);
  return exact.units >= bounds[0] && exact.units <= bounds[1] ? exactNumber('integer', exact) : undefined;
}

export function parseDecimal(text: string): ExactNumber | undefined {
  return DECIMAL.test(text) ? exactNumber('decimal', Decimal.parse(text)) : undefined;
}

export function parseFloating(kind: FloatingNumber['kind'], text: string): FloatingNumber | undefined {
  const number = FLOATING.test(text) ? Number(text) : SPECIAL_VALUES.get(text);
  return number === undefined ? undefined : floatingNumber(kind, number);
}

/** The double with the fewest digits that stands for this value: 0.1, where a float holds 0.10000000149. */
function shortest({ kind, number }: FloatingNumber): number {
  if (kind === 'double') return number;
  // A shorter form, if there is one, comes out padded with zeros.
  const fewest = Math.abs(number) < SMALLEST_NORMAL_FLOAT ? 1 : DIGITS_THAT_A_FLOAT_KEEPS;
  for (let digits = fewest; digits <= FLOAT_DIGITS; digits++) {
    const candidate = Number(number.toPrecision(digits));
    if (Math.fround(candidate) === number) return candidate;
  }
  return number;
}

/** Undefined for NaN and the infinities. */
export function toDecimal(value: Numeric): Decimal | undefined {
  if (value.exact) return value.exact;
  return Number.isFinite(value.number) ? Decimal.fromNumber(shortest(value)) : undefined;
}

/** XML Schema 1.0's canonical form: `2`, `2.0`, `2.0E0`. */
export function canonicalForm(value: Numeric): string {
  if (value.exact) {
    return value.kind === 'decimal' && value.exact.scale === 0 ? `${value.exact.toString()}.0` : value.exact.toString();
  }
  if (Number.isNaN(value.number)) return 'NaN';
  if (!Number.isFinite(value.number)) return value.number > 0 ? 'INF' : '-INF';
  if (Object.is(value.number, -0)) return '-0.0E0';
  const [mantissa, exponent] = shortest(value).toExponential().split('e');
  return `${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`;
}

/** XPath's cast to a string: `2` in every type, and an exponent only for very large and very small floating numbers. */
export function plainForm(value: Numeric): string {
  if (value.exact) return value.exact.toString();
  if (value.number === 0) return Object.is(value.number, -0) ? '-0' : '0';
  const number = shortest(value);
  return Math.abs(number) >= 1e-6 && Math.abs(number) < 1e6 ? String(number) : canonicalForm(value);
}

export type ArithmeticOperation = (left: Numeric, right: Numeric) => Numeric | undefined;

function promoting(
  onExact: (left: Decimal, right: Decimal) => Decimal | undefined,
  onFloating: (left: number, right: number) => number,
  kindForIntegers: ExactNumber['kind'] = 'integer',
): ArithmeticOperation {
  return (left, right) => {
    if (left.exact && right.exact) {
      const result = onExact(left.exact, right.exact);
      const bothIntegers = left.kind === 'integer' && right.kind === 'integer';
      return result && exactNumber(bothIntegers ? kindForIntegers : 'decimal', result);
    }
    if (left.kind === 'double' || right.kind === 'double') {
      return floatingNumber('double', onFloating(left.number, right.number));
    }
    return floatingNumber('float', onFloating(Math.fround(left.number), Math.fround(right.number)));
  };
}

export const addNumbers = promoting(
  (left, right) => left.plus(right),
  (left, right) => left + right,
);

export const subtractNumbers = promoting(
  (left, right) => left.minus(right),
  (left, right) => left - right,
);

export const multiplyNumbers = promoting(
  (left, right) => left.times(right),
  (left, right) => left * right,
);

export const divideNumbers = promoting(
  (left, right) => left.dividedBy(right),
  (left, right) => left / right,
  'decimal',
);

/** Negative, zero or positive; NaN when either value is NaN. */
export function compareNumbers(left: Numeric, right: Numeric): number {
  if (left.exact && right.exact) return left.exact.compare(right.exact);
  const asDoubles = left.kind === 'double' || right.kind === 'double';
  const first = asDoubles ? left.number : Math.fround(left.number);
  const second = asDoubles ? right.number : Math.fround(right.number);
  return first === second ? 0 : first - second;
}
