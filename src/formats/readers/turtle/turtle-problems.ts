/** Turns n3's terse errors into a point and a cause. */
import { makeVisible } from '../../characters.js';
import { BASE_DIRECTION, describeFound, excerpt, TRIPLE_TERMS, UNCLOSED_STRING } from '../../problems.js';
import { ScanFault, TermScanner } from '../n-triples/term-scanner.js';
import type { N3Token } from './n3-parser.js';

export const N3_LOGIC = 'N3 formulas, rules and variables are not supported: they are not RDF triples';

export const UNSUPPORTED_TOKENS: ReadonlyMap<string, string> = new Map([
  ...['<<', '<<(', '{|', '~'].map((type) => [type, TRIPLE_TERMS] as const),
  ...['var', '@forAll', '@forSome'].map((type) => [type, N3_LOGIC] as const),
  ['dircode', BASE_DIRECTION],
]);

/** What n3 wanted, by the start of its message. */
const EXPECTATIONS: readonly (readonly [RegExp, string])[] = [
  [/^Expected punctuation/, '".", ";" or "," after the object'],
  [/^Expected declaration to end/, '"." after the declaration'],
  [/^Expected prefix to follow/, 'a prefix such as "ex:"'],
  [/^Expected (valid )?IRI to follow/, 'an IRI between "<" and ">"'],
  [/^Expected graph/, '"{" after the name of the graph'],
  [/^Invalid graph label/, 'the name of a graph'],
  [/^Unexpected literal/, 'an IRI or a blank node (only an object can be a literal)'],
  [/^(Expected predicate|Disallowed blank node as predicate|Unexpected [.\]}] )/, 'a predicate'],
  [/^Expected entity/, 'a term'],
];

/** For a token that the grammar does not allow. `source` is the text from that token on. */
export function explainUnexpectedToken(message: string, token: N3Token, source: string, openBracket?: string): string {
  if (token.type === 'eof') {
    const missing = openBracket ? `a "${openBracket}" is still open` : 'it needs its last terms or a final "."';
    return `the input ends in the middle of a statement: ${missing}`;
  }
  if (message.startsWith('Undefined prefix')) {
    return `the prefix ${excerpt(`${token.prefix}:`)} is not declared; add an @prefix line for it`;
  }
  const found = describeFound(source);
  const expected = EXPECTATIONS.find(([pattern]) => pattern.test(message))?.[1];
  if (!expected && message.startsWith('Unexpected')) return unexpected(found);
  if (!expected) return `${unexpected(found)} (${makeVisible(message.replace(/ on line \d+\.$/, '').toLowerCase())})`;
  const isInsideBrackets = openBracket === '[' && message.startsWith('Expected punctuation');
  return `expected ${isInsideBrackets ? '"]", ";" or "," after the object' : expected}, but found ${found}`;
}

const SPACE_OR_COMMENT = /[ \t\r\n]+|#[^\r\n]*/y;

/** For text that makes no token. `source` is the text after the last good token. */
export function explainBadText(source: string, isStrict: boolean): ScanFault {
  const scanner = new TermScanner(isStrict, source);
  skipSpace(scanner);
  const isDatatype = scanner.take(/\^\^/y) !== '';
  skipSpace(scanner);
  const start = scanner.position;
  try {
    if (scanner.peek() === '<') scanner.takeIri(true);
    else checkString(scanner);
  } catch (fault) {
    if (fault instanceof ScanFault) return fault;
    throw fault;
  }
  scanner.position = start;
  return new ScanFault(explainWord(scanner.takeRestOfLine(), isDatatype), start);
}

function skipSpace(scanner: TermScanner): void {
  while (scanner.take(SPACE_OR_COMMENT));
}

function checkString(scanner: TermScanner): void {
  const start = scanner.position;
  const quotes = scanner.take(/"""|'''|"|'/y);
  if (!quotes) return;
  const isLong = quotes.length === 3;
  while (!scanner.text.startsWith(quotes, scanner.position)) {
    const character = scanner.text.charAt(scanner.position);
    if (isLong && !character) throw new ScanFault(`the string that starts here is never closed with ${quotes}`, start);
    if (!isLong && /^[\r\n]?$/.test(character)) throw new ScanFault(UNCLOSED_STRING, start);
    if (character === '\\') scanner.takeStringEscape();
    else scanner.position++;
  }
}

function explainWord(restOfLine: string, isDatatype: boolean): string {
  const found = describeFound(restOfLine);
  if (isDatatype) return `expected a datatype after "^^", but found ${found}`;
  if (/^(\?\w|=>)/.test(restOfLine)) return `unexpected ${found}: ${N3_LOGIC}`;
  if (/^[“”‘’]/.test(restOfLine)) return `unexpected ${found}: strings need straight quotes`;
  if (restOfLine.startsWith('@')) return `${found} is neither a language tag such as @en-GB nor @prefix or @base`;
  if (/^\w+:\/\//.test(restOfLine)) return `unexpected ${found}: write an IRI between "<" and ">"`;
  if (/^[\p{L}\d_.-]*:/u.test(restOfLine))
    return `${found} is not a valid name; write the full IRI between "<" and ">"`;
  if (/^\p{L}/u.test(restOfLine)) return `unexpected ${found}: a name needs a prefix, and text needs quotes`;
  if (restOfLine.startsWith('\uFEFF'))
    return 'a byte order mark is inside the text; if files were joined, load them apart';
  return unexpected(found);
}

function unexpected(found: string): string {
  return `unexpected ${found.replace(/^(the|a) /, '')}`;
}
