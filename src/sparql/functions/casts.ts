/** The XSD constructor functions (SPARQL 1.1 §17.5), and those of the other datatypes that we know. */
import { type Literal, literal, namedNode, type Term } from '../../rdf/terms.js';
import { XSD, XSD_NAMESPACE } from '../../rdf/vocabulary.js';
import { Decimal } from '../../rdf/xsd/decimal.js';
import { duration, DURATION_KINDS, type DurationKind, formatDuration } from '../../rdf/xsd/duration.js';
import { booleanLiteral, durationLiteral, momentLiteral, numericLiteral } from '../../rdf/xsd/literals.js';
import { formatMoment, MOMENT_KINDS, momentAt, type MomentKind } from '../../rdf/xsd/moment.js';
import {
  exactNumber,
  type FloatingNumber,
  floatingNumber,
  INTEGER_TYPES,
  type Numeric,
  plainForm,
  toDecimal,
} from '../../rdf/xsd/numeric.js';
import { isDuration, isMoment, isNumeric, type Value, valueOf } from '../../rdf/xsd/value.js';
import { numberIsTrue } from './effective-boolean.js';
import { type Builtin, unary } from './evaluator.js';

type Conversion = (value: Value) => Literal | undefined;

/** No valid form has white space inside it, so this is the whole of XML Schema's "collapse". */
const PADDED_WORD = /^[ \t\r\n]*([^ \t\r\n]+)[ \t\r\n]*$/;

/** A string is read as the target type; any other value is converted. */
function cast(iri: string, convert: Conversion): [string, Builtin] {
  const datatype = namedNode(iri);
  const apply = (term: Term): Literal | undefined => {
    if (term.termType !== 'Literal') return undefined;
    const value = valueOf(term);
    if (value.kind !== 'string') return convert(value);
    return convert(valueOf(literal(PADDED_WORD.exec(term.value)?.[1] ?? '', datatype)));
  };
  return [iri, unary(apply)];
}

function toText(term: Term): Literal | undefined {
  if (term.termType === 'BlankNode') return undefined;
  if (term.termType === 'NamedNode') return literal(term.value);
  const value = valueOf(term);
  if (isNumeric(value)) return literal(plainForm(value));
  if (isMoment(value)) return literal(formatMoment(value));
  if (isDuration(value)) return literal(formatDuration(value));
  return literal(value.kind === 'boolean' ? String(value.truth) : term.value);
}

function asNumber(value: Value): Numeric | undefined {
  if (value.kind === 'boolean') return exactNumber('integer', Decimal.of(Number(value.truth)));
  return isNumeric(value) ? value : undefined;
}

function toBoolean(value: Value): Literal | undefined {
  const number = asNumber(value);
  return number && booleanLiteral(numberIsTrue(number));
}

function toDecimalLiteral(value: Value): Literal | undefined {
  const number = asNumber(value);
  const exact = number && toDecimal(number);
  return exact && numericLiteral(exactNumber('decimal', exact));
}

function toInteger(iri: string): Conversion {
  const datatype = namedNode(iri);
  return (value) => {
    const source = asNumber(value);
    if (!source || (!source.exact && !Number.isFinite(source.number))) return undefined;
    const whole = source.exact?.truncate() ?? Decimal.of(Math.trunc(source.number));
    const result = literal(whole.toString(), datatype);
    return isNumeric(valueOf(result)) ? result : undefined; // the type's range decides
  };
}

function toFloating(kind: FloatingNumber['kind']): Conversion {
  return (value) => {
    const source = asNumber(value);
    return source && numericLiteral(floatingNumber(kind, source.number));
  };
}

function toMoment(kind: MomentKind): Conversion {
  return (value) => {
    if (!isMoment(value)) return undefined;
    const allowed = value.kind === kind || value.kind === 'dateTime' || (value.kind === 'date' && kind !== 'time');
    return allowed ? momentLiteral(momentAt(kind, value.local, value.zone)) : undefined;
  };
}

function toDuration(kind: DurationKind): Conversion {
  return (value) => (isDuration(value) ? durationLiteral(duration(kind, value.months, value.seconds)) : undefined);
}

export const CASTS: ReadonlyMap<string, Builtin> = new Map([
  [XSD.string, unary(toText)],
  cast(XSD.boolean, toBoolean),
  cast(XSD.decimal, toDecimalLiteral),
  cast(XSD.float, toFloating('float')),
  cast(XSD.double, toFloating('double')),
  ...Object.keys(INTEGER_TYPES).map((name) => cast(XSD_NAMESPACE + name, toInteger(XSD_NAMESPACE + name))),
  ...MOMENT_KINDS.map((kind) => cast(XSD[kind], toMoment(kind))),
  ...DURATION_KINDS.map((kind) => cast(XSD[kind], toDuration(kind))),
]);
