/** Just enough of SPARQL's lexer for a text that is still being written. */
const KINDS = {
  comment: /#.*/,
  string: /"""(?:\\[^]|[^\\])*?(?:"""|$)|'''(?:\\[^]|[^\\])*?(?:'''|$)|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?/,
  iri: /<(?:\\[uU]|[^<>"{}|^`\\\s])*>/,
  variable: /[?$][\p{L}\p{N}\p{M}_]+/u,
  // A dot is part of a name or a number only where something follows it.
  word: /(?:\\.|[\p{L}\p{N}\p{M}_:%@-]|\.+(?=[\p{L}\p{N}_]))+/u,
  sign: /\S/,
};

export interface Token {
  readonly kind: keyof typeof KINDS;
  readonly text: string;
  readonly from: number;
  readonly to: number;
}

const NAMES = Object.keys(KINDS) as Token['kind'][];
const TOKEN = new RegExp(NAMES.map((kind) => `(?<${kind}>${KINDS[kind].source})`).join('|'), 'gu');

export function tokensOf(text: string): Token[] {
  return Array.from(text.matchAll(TOKEN), ({ 0: found, index, groups }) => ({
    kind: NAMES.find((kind) => groups?.[kind] !== undefined) ?? 'sign',
    text: found,
    from: index,
    to: index + found.length,
  }));
}

/** The texts of the tokens, without comments. */
export function wordsOf(text: string): string[] {
  return tokensOf(text).flatMap((token) => (token.kind === 'comment' ? [] : token.text));
}
