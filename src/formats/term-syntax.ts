/* eslint-disable no-control-regex -- the grammar treats control characters specially */
import { type Literal, literal, type Term } from '../rdf/terms.js';
import { XSD } from '../rdf/vocabulary.js';
import { stringEscape, unicodeEscape } from './characters.js';
import type { IriShortener } from './iri-shortener.js';
import { NAME_PART, NAME_START } from './names.js';

const ESCAPED_IN_IRI = /[\x00-\x20<>"{}|^`\\\p{Surrogate}]/gu;
const ESCAPED_IN_STRING = /[\x00-\x1F\x7F"\\\p{Surrogate}]/gu;
/** Testing by code unit is several times quicker than replacing nothing. */
const MAY_NEED_ESCAPE_IN_IRI = /[\x00-\x20<>"{}|^`\\\uD800-\uDFFF]/;
const MAY_NEED_ESCAPE_IN_STRING = /[\x00-\x1F\x7F"\\\uD800-\uDFFF]/;
const PLAIN_LABEL = /^\w[\w-]*$/;
const PLAIN_LOCAL_NAME = new RegExp(`^(?:[0-9${NAME_START}][${NAME_PART}.]*(?<!\\.))?$`, 'u');

/** The lexical forms that Turtle writes bare, and reads back with the same datatype. */
const BARE_FORMS = new Map([
  [XSD.integer, /^[+-]?\d+$/],
  [XSD.decimal, /^[+-]?\d*\.\d+$/],
  [XSD.double, /^[+-]?(\d+(\.\d*)?|\.\d+)[eE][+-]?\d+$/],
  [XSD.boolean, /^(true|false)$/],
]);

/** The term as N-Triples writes it: on one line, and without a tab. */
export function termToNTriples(term: Term): string {
  switch (term.termType) {
    case 'NamedNode':
      return `<${escapeIri(term.value)}>`;
    case 'BlankNode':
      return `_:${writableLabel(term.value)}`;
    case 'Literal':
      return `"${escapeString(term.value)}"${literalSuffix(term)}`;
  }
}

/** Like {@link termToNTriples}, but numbers and booleans are bare wherever that loses nothing. */
export function termToTurtle(term: Term): string {
  const isBare = term.termType === 'Literal' && BARE_FORMS.get(term.datatype.value)?.test(term.value);
  return isBare ? term.value : termToNTriples(term);
}

/** Like {@link termToTurtle}, with prefixed names. */
export function termToPrefixedTurtle(term: Term, shortener: IriShortener): string {
  if (term.termType === 'NamedNode') return shortener.shorten(term.value) ?? termToNTriples(term);
  const text = termToTurtle(term);
  if (term.termType !== 'Literal' || !text.endsWith('>')) return text;
  return `${termToNTriples(literal(term.value))}^^${termToPrefixedTurtle(term.datatype, shortener)}`;
}

/** Like N-Triples with nothing escaped, so the text ends at the last quote. */
export function unescapedLiteral({ value, language, datatype }: Literal): string {
  if (language) return `"${value}"@${language}`;
  return datatype.value === XSD.string ? `"${value}"` : `"${value}"^^<${datatype.value}>`;
}

/** Whether the text can follow a prefix in Turtle without an escape. */
export function isPlainLocalName(text: string): boolean {
  return PLAIN_LOCAL_NAME.test(text);
}

function escapeIri(iri: string): string {
  return MAY_NEED_ESCAPE_IN_IRI.test(iri) ? iri.replace(ESCAPED_IN_IRI, unicodeEscape) : iri;
}

function escapeString(text: string): string {
  return MAY_NEED_ESCAPE_IN_STRING.test(text) ? text.replace(ESCAPED_IN_STRING, stringEscape) : text;
}

function literalSuffix({ language, datatype }: Literal): string {
  if (language) return `@${language}`;
  return datatype.value === XSD.string ? '' : `^^${termToNTriples(datatype)}`;
}

/** Labels have no escapes. No plain label has a middle dot, so different labels stay different. */
export function writableLabel(label: string): string {
  if (PLAIN_LABEL.test(label)) return label;
  return `b·${label.replace(/\W/g, (character) => `·${character.charCodeAt(0).toString(16)}·`)}`;
}
