/** The functions on strings. Lengths and positions count code points. */
import { type Literal, literal, type Term } from '../../rdf/terms.js';
import { booleanLiteral, integerLiteral, numberOf } from '../../rdf/xsd/literals.js';
import { binary, type Builtin, type Builtins, checkText, type ExpressionScope, unary, variadic } from './evaluator.js';
import { asSimpleString, asString, withText } from './string-arguments.js';

const SURROGATE = /[\ud800-\udfff]/;
const EMPTY = literal('');
const COMPARISONS_BETWEEN_CHECKS = 20_000_000;

function onString(apply: (text: Literal, scope: ExpressionScope) => Term | undefined): Builtin {
  return unary((term, scope) => {
    const text = asString(term);
    return text && apply(text, scope);
  });
}

/** The second string must have no language, or that of the first. */
function onCompatibleStrings(apply: (text: Literal, part: string, scope: ExpressionScope) => Term): Builtin {
  return binary((left, right, scope) => {
    const text = asString(left);
    const part = asString(right);
    if (!text || !part || (part.language !== '' && part.language !== text.language)) return undefined;
    return apply(text, part.value, scope);
  });
}

/** A search may compare the whole part at every position, so a long one goes in stretches. */
function indexOf(text: string, part: string, { checkDeadline }: ExpressionScope): number {
  if (text.length * part.length <= COMPARISONS_BETWEEN_CHECKS) return text.indexOf(part);
  const positions = Math.ceil(COMPARISONS_BETWEEN_CHECKS / part.length);
  for (let start = 0; start + part.length <= text.length; start += positions) {
    const found = text.slice(start, start + positions + part.length - 1).indexOf(part);
    if (found >= 0) return start + found;
    checkDeadline();
  }
  return -1;
}

function codePointCount(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let index = 0; index < text.length; index = afterCodePoint(text, index)) count++;
  return count;
}

function afterCodePoint(text: string, index: number): number {
  return index + ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1);
}

/** The index at which the text goes on after this many code points. */
function indexAfter(text: string, codePoints: number): number {
  let index = 0;
  for (let count = 0; count < codePoints && index < text.length; count++) index = afterCodePoint(text, index);
  return index;
}

/** As in XPath, positions are rounded, and may lie outside the string. */
function substring([source, startTerm, lengthTerm]: readonly Term[]): Term | undefined {
  const text = asString(source);
  const start = numberOf(startTerm);
  const length = lengthTerm ? numberOf(lengthTerm) : Infinity;
  if (!text || start === undefined || length === undefined) return undefined;

  const from = Math.max(Math.round(start) - 1, 0);
  const to = lengthTerm ? Math.round(start) - 1 + Math.round(length) : Infinity;
  if (!(from < to)) return withText(text, ''); // also when either is NaN
  const { value } = text;
  return withText(
    text,
    SURROGATE.test(value) ? value.slice(indexAfter(value, from), indexAfter(value, to)) : value.slice(from, to),
  );
}

function concatenate(terms: readonly Term[]): Term | undefined {
  let joined = '';
  let language: string | undefined;
  for (const term of terms) {
    const text = asString(term);
    if (!text) return undefined;
    joined += text.value;
    language = language === undefined || language === text.language ? text.language : '';
  }
  return literal(joined, language);
}

function encodeForUri({ value }: Literal, scope: ExpressionScope): Term | undefined {
  checkText(value.length, scope);
  if (!value.isWellFormed()) return undefined;
  const escape = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return literal(encodeURIComponent(value).replace(/[!'()*]/g, escape));
}

function languageMatches(tagTerm: Term, rangeTerm: Term): Term | undefined {
  const [tag, range] = [asSimpleString(tagTerm), asSimpleString(rangeTerm)];
  return tag && range && booleanLiteral(matchesLanguageRange(tag.value, range.value));
}

/** Basic filtering, RFC 4647 §3.3.1. */
export function matchesLanguageRange(writtenTag: string, writtenRange: string): boolean {
  const [tag, range] = [writtenTag.toLowerCase(), writtenRange.toLowerCase()];
  if (range === '*') return tag !== '';
  return tag === range || (tag[range.length] === '-' && tag.startsWith(range));
}

export const STRING_FUNCTIONS: Builtins = {
  strlen: onString((text) => integerLiteral(codePointCount(text.value))),
  substr: variadic(2, 3, substring),
  ucase: onString((text) => withText(text, text.value.toUpperCase())),
  lcase: onString((text) => withText(text, text.value.toLowerCase())),
  strstarts: onCompatibleStrings((text, part) => booleanLiteral(text.value.startsWith(part))),
  strends: onCompatibleStrings((text, part) => booleanLiteral(text.value.endsWith(part))),
  contains: onCompatibleStrings((text, part, scope) => booleanLiteral(indexOf(text.value, part, scope) >= 0)),
  strbefore: onCompatibleStrings((text, part, scope) => {
    const position = indexOf(text.value, part, scope);
    return position < 0 ? EMPTY : withText(text, text.value.slice(0, position));
  }),
  strafter: onCompatibleStrings((text, part, scope) => {
    const position = indexOf(text.value, part, scope);
    return position < 0 ? EMPTY : withText(text, text.value.slice(position + part.length));
  }),
  encode_for_uri: onString(encodeForUri),
  concat: variadic(0, Infinity, concatenate),
  langmatches: binary(languageMatches),
};
