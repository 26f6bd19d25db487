/** A `search:snippet` with its matches marked. It is cut at the marks, and never parsed as HTML. */

/** The values of `search:snippetFormat`. */
export type SnippetFormat = 'text' | 'html';

const MATCH = /<B>((?:(?!<B>).)*?)<\/B>/s;
const ESCAPE = /&(?:amp|lt|gt|quot|#39);/g;
const ESCAPED: Readonly<Record<string, string>> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&#39;': "'",
};

/** The stored text in pieces. Every second one is a match. */
export function snippetPieces(text: string, format: SnippetFormat): string[] {
  const pieces = text.split(MATCH);
  return format === 'html' ? pieces.map((piece) => piece.replace(ESCAPE, (escape) => ESCAPED[escape])) : pieces;
}

export function Snippet({ text, format = 'text' }: { text: string; format?: SnippetFormat }) {
  const pieces = snippetPieces(text, format);
  return <bdi>{pieces.map((piece, place) => (place % 2 === 1 ? <mark key={place}>{piece}</mark> : piece))}</bdi>;
}
