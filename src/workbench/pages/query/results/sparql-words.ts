/** Enough of SPARQL's tokens to tell its words from those in comments, strings and IRIs. */
const COMMENT = /#[^\r\n]*/;
const LONG_STRING = /"""(?:\\.|[^\\])*?"""|'''(?:\\.|[^\\])*?'''/;
const STRING = /"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*'/;
const IRI = /<[^<>"{}|^`\s]*>/;
const VARIABLE = /[?$][\p{L}\p{M}\p{N}_]+/u;
const NAME = /[\p{L}\p{N}_:](?:\.*(?:[\p{L}\p{M}\p{N}_:%-]|\\.))*/u;
const TOKEN = new RegExp(
  [COMMENT, LONG_STRING, STRING, IRI, VARIABLE, NAME, /\S/].map(({ source }) => source).join('|'),
  'gsu',
);

export function* wordsOf(text: string): Generator<string> {
  for (const [word] of text.matchAll(TOKEN)) {
    if (!word.startsWith('#')) yield word;
  }
}
