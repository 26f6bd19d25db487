/** Literals from values, and numbers from literals. */
import { Literal, type NamedNode, namedNode, type Term } from '../terms.js';
import { XSD } from '../vocabulary.js';
import { Decimal } from './decimal.js';
import { type Duration, formatDuration } from './duration.js';
import { formatMoment, type Moment } from './moment.js';
import { canonicalForm, exactNumber, floatingNumber, type Numeric, plainForm } from './numeric.js';
import { numericOf } from './value.js';

const DATATYPES = Object.fromEntries(Object.entries(XSD).map(([name, iri]) => [name, namedNode(iri)])) as Readonly<
  Record<keyof typeof XSD, NamedNode>
>;

export const TRUE = new Literal('true', '', DATATYPES.boolean);
export const FALSE = new Literal('false', '', DATATYPES.boolean);

function literalOf(value: Numeric | Moment | Duration, text: string): Literal {
  const term = new Literal(text, '', DATATYPES[value.kind]);
  term.parsed = value;
  return term;
}

/** Unless another form is given, two is written `2` as an integer, float or double, and `2.0` as a decimal. */
export function numericLiteral(value: Numeric, form = value.exact ? canonicalForm : plainForm): Literal {
  return literalOf(value, form(value));
}

export function momentLiteral(value: Moment): Literal {
  return literalOf(value, formatMoment(value));
}

export function durationLiteral(value: Duration): Literal {
  return literalOf(value, formatDuration(value));
}

export function booleanLiteral(value: boolean): Literal {
  return value ? TRUE : FALSE;
}

/** `value` is a whole number. */
export function integerLiteral(value: number | bigint): Literal {
  return numericLiteral(exactNumber('integer', Decimal.of(value)));
}

export function doubleLiteral(value: number): Literal {
  return numericLiteral(floatingNumber('double', value));
}

export function floatLiteral(value: number): Literal {
  return numericLiteral(floatingNumber('float', value));
}

/** In UTC, to the millisecond. */
export function dateTimeLiteral(date: Date): Literal {
  // JavaScript pads a year outside 0 to 9999 to a sign and six digits, which XML Schema refuses.
  const text = date.toISOString().replace(/^(?:\+|(-))0{0,2}/, '$1');
  return new Literal(text, '', DATATYPES.dateTime);
}

/** The nearest double, if the term is a valid number of any type. */
export function numberOf(term: Term | undefined): number | undefined {
  return numericOf(term)?.number;
}
