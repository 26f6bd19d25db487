/** From a literal to the value that it stands for. */
import type { Literal, Term } from '../terms.js';
import { RDF, XSD, XSD_NAMESPACE } from '../vocabulary.js';
import { type Duration, DURATION_KINDS, parseDuration } from './duration.js';
import { type Moment, MOMENT_KINDS, parseMoment } from './moment.js';
import { INTEGER_TYPES, type Numeric, parseDecimal, parseFloating, parseInteger } from './numeric.js';

export interface BooleanValue {
  readonly kind: 'boolean';
  readonly truth: boolean;
}

/** A string's value is the literal's text. `unknown` is a datatype that we do not know, or text that is invalid for it. */
export type Value = Numeric | Moment | Duration | BooleanValue | { readonly kind: 'string' | 'langString' | 'unknown' };

type Parser = (text: string) => Value | undefined;

/** In characters. Arithmetic on digits cannot be interrupted, so a longer number, date or duration has no value. */
export const LONGEST_VALUE = 100_000;

const STRING: Value = { kind: 'string' };
const LANG_STRING: Value = { kind: 'langString' };
const UNKNOWN: Value = { kind: 'unknown' };

const BOOLEANS = new Map<string, BooleanValue>([
  ['true', { kind: 'boolean', truth: true }],
  ['1', { kind: 'boolean', truth: true }],
  ['false', { kind: 'boolean', truth: false }],
  ['0', { kind: 'boolean', truth: false }],
]);

const NUMBER_PARSERS = new Map<string, Parser>([
  [XSD.decimal, parseDecimal],
  [XSD.float, (text) => parseFloating('float', text)],
  [XSD.double, (text) => parseFloating('double', text)],
  ...Object.entries(INTEGER_TYPES).map(([name, bounds]): [string, Parser] => [
    XSD_NAMESPACE + name,
    (text) => parseInteger(text, bounds),
  ]),
]);

const PARSERS = new Map<string, Parser>([
  [XSD.string, () => STRING],
  [RDF.langString, () => LANG_STRING],
  [XSD.boolean, (text) => BOOLEANS.get(text)],
  [`${XSD_NAMESPACE}dateTimeStamp`, parseDateTimeStamp],
  ...NUMBER_PARSERS,
  ...MOMENT_KINDS.map((kind): [string, Parser] => [XSD[kind], (text) => parseMoment(kind, text)]),
  ...DURATION_KINDS.map((kind): [string, Parser] => [XSD[kind], (text) => parseDuration(kind, text)]),
]);

function parseDateTimeStamp(text: string): Moment | undefined {
  const value = parseMoment('dateTime', text);
  return value?.zone === undefined ? undefined : value;
}

/** Parses a literal once, and remembers the answer. */
export function valueOf(term: Literal): Value {
  return (term.parsed ??= parse(term.value, term.datatype.value)) as Value;
}

function parse(text: string, datatype: string): Value {
  if (text.length > LONGEST_VALUE && datatype !== XSD.string && datatype !== RDF.langString) return UNKNOWN;
  return PARSERS.get(datatype)?.(text) ?? UNKNOWN;
}

export function isNumericDatatype(iri: string): boolean {
  return NUMBER_PARSERS.has(iri);
}

export function isNumeric(value: Value): value is Numeric {
  return 'number' in value;
}

export function isMoment(value: Value): value is Moment {
  return 'instant' in value;
}

export function isDuration(value: Value): value is Duration {
  return 'months' in value;
}

/** Undefined unless the term is a valid number. */
export function numericOf(term: Term | undefined): Numeric | undefined {
  if (term?.termType !== 'Literal') return undefined;
  const value = valueOf(term);
  return isNumeric(value) ? value : undefined;
}
