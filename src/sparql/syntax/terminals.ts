/** The terminals of the SPARQL 1.1 grammar (§19.8), as sticky regular expressions. */

const NAME_START = [
  String.raw`A-Za-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F`,
  String.raw`\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}`,
].join('');
const VARIABLE_START = `${NAME_START}_0-9`;
const VARIABLE_PART = String.raw`\u0300-\u036F${VARIABLE_START}\u00B7\u203F-\u2040`;
const NAME_PART = String.raw`${VARIABLE_PART}\-`;
const NAME_REST = `(?:[${NAME_PART}.]*[${NAME_PART}])?`;
const LOCAL_ESCAPE = String.raw`%[0-9A-Fa-f]{2}|\\[_~.\-!$&'()*+,;=/?#@%]`;
const LOCAL_NAME = String.raw`(?:[${VARIABLE_START}:]|${LOCAL_ESCAPE})(?:\.*(?:[${NAME_PART}:]|${LOCAL_ESCAPE}))*`;

/** What an IRI cannot hold, as the inside of a character class. */
export const NOT_IN_IRI = String.raw`<>"{}|^\x60\\\x00-\x20`;

export const PREFIXED_NAME = new RegExp(`(?:[${NAME_START}]${NAME_REST})?:(?:${LOCAL_NAME})?`, 'uy');
export const NAME_CHARACTERS = new RegExp(`[${NAME_PART}.]*`, 'uy');
export const BLANK_NODE_LABEL = new RegExp(`_:[${VARIABLE_START}]${NAME_REST}`, 'uy');
export const VARIABLE = new RegExp(`[?$][${VARIABLE_START}][${VARIABLE_PART}]*`, 'uy');
export const IRI_REFERENCE = new RegExp(String.raw`<[^${NOT_IN_IRI}]*(?:\\[uU][^${NOT_IN_IRI}]*)*>`, 'y');
export const LANGUAGE_TAG = /@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*/y;
export const NUMBER = /[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+|\d*\.\d+|\d+)/y;
export const PUNCTUATION = /\|\||&&|\^\^|[!<>]=|[{}()[\].,;|/^?*+\-!=<>]/y;
export const WORD = /[\p{L}_][\p{L}\p{N}_]*/uy;
export const COMMENT = /#[^\r\n]*/y;

/** Takes any character after a backslash, so that a wrong escape gets a message of its own. */
export const STRING = new RegExp(
  [longString('"'), longString("'"), shortString('"'), shortString("'")].join('|'),
  'ys',
);

function longString(quote: string): string {
  const plain = String.raw`[^${quote}\\]*`;
  return String.raw`${quote}{3}${plain}(?:(?:\\.|${quote}(?!${quote}{2}))${plain})*${quote}{3}`;
}

function shortString(quote: string): string {
  const plain = String.raw`[^${quote}\\\r\n]*`;
  return String.raw`(?!${quote}{3})${quote}${plain}(?:\\.${plain})*${quote}`;
}
