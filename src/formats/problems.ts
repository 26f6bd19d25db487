/** The wording of the faults that the Turtle and N-Triples families share. */
import { codePointName, makeVisible } from './characters.js';

export const TRIPLE_TERMS = 'triple terms and annotations (RDF-star, RDF 1.2) are not supported';
export const BASE_DIRECTION = 'a base direction such as "--ltr" (RDF 1.2) is not supported';
export const UNTAGGED_LANG_STRING = 'rdf:langString cannot be written as a datatype; give a language tag instead';
export const UNCLOSED_STRING = 'the string is not closed on this line; write a line break as \\n, and a quote as \\"';

// eslint-disable-next-line no-control-regex -- the grammar forbids control characters
export const FORBIDDEN_IN_IRI = /[\x00-\x20<>"{}|^`\\]/;

const EXCERPT_LENGTH = 40;

/** Users' text, short and safe enough to stand in a message. */
export function excerpt(text: string): string {
  const shown = makeVisible(text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH)}…` : text);
  return shown.includes('"') ? `'${shown}'` : `"${shown}"`;
}

/** Names the word that the rest of a line starts with. */
export function describeFound(restOfLine: string): string {
  if (!restOfLine) return 'the end of the line';
  const [first] = restOfLine;
  return /[\p{Separator}\p{Other}]/u.test(first) ? describeCharacter(first) : excerpt(restOfLine.split(/\s/, 1)[0]);
}

export function describeCharacter(character: string): string {
  if (character === ' ') return 'a space';
  return /[!-~]/.test(character) ? excerpt(character) : `the character ${codePointName(character)}`;
}

export function forbiddenInIri(character: string): string {
  return `an IRI cannot contain ${describeCharacter(character)}; write it as ${encodeURIComponent(character)}`;
}

export function relativeIri(iri: string, reason: string): string {
  return `the IRI ${excerpt(iri)} is relative, ${reason}`;
}
