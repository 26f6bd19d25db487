import { wordsOf } from '../../../../formats/sparql-text/tokens.js';
import type { SnippetFormat } from '../../../components/snippet.js';

export type SnippetFormats = ReadonlyMap<string, SnippetFormat>;

const SNIPPET = /(:snippet|#snippet>)$/;
const SNIPPET_FORMAT = /(:snippetFormat|#snippetFormat>)$/;
const TUPLE_FUNCTION = /(:search|#search>)$/;

/** The variables that a query binds by `search:snippet`. In any other, `<B>` is just text. */
export function snippetVariables(text: string): SnippetFormats {
  const words = wordsOf(text);
  const isHtml = words.some((word, place) => SNIPPET_FORMAT.test(word) && /^["']+html/.test(words[place + 1] ?? ''));
  const formats = new Map<string, SnippetFormat>();
  for (const [place, word] of words.entries()) {
    if (!SNIPPET.test(word)) continue;
    const isInTuple = words[place + 1] === ')' && TUPLE_FUNCTION.test(words[place + 2] ?? '');
    const target = words.at(isInTuple ? words.indexOf(')', place + 2) - 1 : place + 1) ?? '';
    if (/^[?$]./.test(target)) formats.set(target.slice(1), isHtml ? 'html' : 'text');
  }
  return formats;
}
