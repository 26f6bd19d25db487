/** The functions that test, take apart and build RDF terms. */
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { FORBIDDEN_IN_IRI } from '../../formats/problems.js';
import { resolveIri } from '../../rdf/iri.js';
import { literal, namedNode, type Term } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import { booleanLiteral } from '../../rdf/xsd/literals.js';
import { numericOf } from '../../rdf/xsd/value.js';
import {
  binary,
  type Builtin,
  type Builtins,
  type Evaluator,
  type ExpressionScope,
  nullary,
  unary,
} from './evaluator.js';
import { asSimpleString } from './string-arguments.js';

const LANGUAGE_TAG = /^[a-z]+(?:-[a-z0-9]+)*$/i;

function isA(termType: Term['termType']): Builtin {
  return unary((term) => booleanLiteral(term.termType === termType));
}

function toIri(term: Term, { baseIri }: ExpressionScope): Term | undefined {
  if (term.termType === 'NamedNode') return term;
  if (!asSimpleString(term) || FORBIDDEN_IN_IRI.test(term.value)) return undefined;
  return namedNode(resolveIri(term.value, baseIri));
}

function compileBlankNode([name]: readonly Evaluator[], { blankNodes }: ExpressionScope): Evaluator {
  if (!name) return () => blankNodes.fresh();
  return (solution) => {
    const text = asSimpleString(name(solution));
    // No label that a user writes starts with a hyphen, and hex makes any text a valid label.
    return text && blankNodes.labelled(`-${solution.serial}-${bytesToHex(utf8ToBytes(text.value))}`);
  };
}

function withDatatype(text: Term, datatype: Term): Term | undefined {
  if (datatype.termType !== 'NamedNode' || datatype.value === RDF.langString) return undefined;
  return asSimpleString(text) && literal(text.value, datatype);
}

function withLanguage(text: Term, tag: Term): Term | undefined {
  if (!asSimpleString(tag) || !LANGUAGE_TAG.test(tag.value)) return undefined;
  return asSimpleString(text) && literal(text.value, tag.value);
}

/** Version 4. Browsers offer `crypto.randomUUID` only to pages served securely. */
export function randomUuid(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return bytesToHex(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export const TERM_FUNCTIONS: Builtins = {
  isiri: isA('NamedNode'),
  isblank: isA('BlankNode'),
  isliteral: isA('Literal'),
  isnumeric: unary((term) => booleanLiteral(numericOf(term) !== undefined)),
  str: unary((term) => (term.termType === 'BlankNode' ? undefined : literal(term.value))),
  lang: unary((term) => (term.termType === 'Literal' ? literal(term.language) : undefined)),
  datatype: unary((term) => (term.termType === 'Literal' ? term.datatype : undefined)),
  iri: unary(toIri),
  bnode: { arity: [0, 1], compile: compileBlankNode },
  strdt: binary(withDatatype),
  strlang: binary(withLanguage),
  uuid: nullary(() => namedNode(`urn:uuid:${randomUuid()}`)),
  struuid: nullary(() => literal(randomUuid())),
};
