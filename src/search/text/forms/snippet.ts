/** Snippets as Lucene's highlighter makes them. */
import type { Analyzer, TaggedText } from '../analysis/analyzer.js';

export interface SnippetStyle {
  readonly pieceLength: number;
  readonly mostPieces: number;
  readonly startMark: string;
  readonly endMark: string;
  /** Stands between pieces. */
  readonly separator: string;
  /** Marked words with only spaces between them share one pair of marks. */
  readonly mergesMarks: boolean;
  /** Neighbouring pieces become one. */
  readonly mergesPieces: boolean;
  /** For the literal's own text. */
  readonly escape?: (text: string) => string;
}

const RDF4J_STYLE: SnippetStyle = {
  pieceLength: 100,
  mostPieces: 2,
  startMark: '<B>',
  endMark: '</B>',
  separator: '...',
  mergesMarks: false,
  mergesPieces: true,
};

const HTML_ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** By the value of `search:snippetFormat`. */
export const SNIPPET_FORMATS = {
  text: RDF4J_STYLE,
  html: { ...RDF4J_STYLE, escape: (text) => text.replace(/[&<>"']/g, (character) => HTML_ESCAPES[character]) },
} as const satisfies Record<string, SnippetStyle>;

/** Offsets into the literal. */
interface Span {
  readonly start: number;
  end: number;
}

interface Piece extends Span {
  readonly marks: Span[];
  readonly markedWords: Set<string>;
}

/** The best pieces of the text, best first, with marks around the words at these positions. */
export function snippetOf(
  literal: TaggedText,
  positions: ReadonlySet<number>,
  analyzer: Analyzer,
  style: SnippetStyle,
): string {
  const best = cutIntoPieces(literal, positions, analyzer, style.pieceLength)
    .filter(({ marks }) => marks.length > 0)
    .sort((left, right) => right.markedWords.size - left.markedWords.size)
    .slice(0, style.mostPieces);
  const runs = style.mergesPieces ? runsOfNeighbours(best) : best.map((piece) => [piece]);
  return runs.map((run) => render(literal.value, run, style)).join(style.separator);
}

function cutIntoPieces(
  literal: TaggedText,
  positions: ReadonlySet<number>,
  analyzer: Analyzer,
  pieceLength: number,
): Piece[] {
  const pieceFrom = (start: number): Piece => ({ start, end: start, marks: [], markedWords: new Set() });
  let piece = pieceFrom(0);
  const pieces = [piece];
  analyzer.scan(literal, (word, position, start, end) => {
    if (start < piece.end) return; // another word for the same token
    if (position > 0 && end >= pieces.length * pieceLength) {
      piece = pieceFrom(piece.end);
      pieces.push(piece);
    }
    piece.end = end;
    if (!positions.has(position)) return;
    piece.marks.push({ start, end });
    piece.markedWords.add(word);
  });
  piece.end = literal.value.length;
  return pieces;
}

/** Each run is in the order of the text, and stands where its best piece did. */
function runsOfNeighbours(best: readonly Piece[]): Piece[][] {
  const runOfPiece = new Map<Piece, Piece[]>();
  let run: Piece[] = [];
  for (const piece of [...best].sort((left, right) => left.start - right.start)) {
    if (run.at(-1)?.end !== piece.start) run = [];
    run.push(piece);
    runOfPiece.set(piece, run);
  }
  return [...new Set(best.map((piece) => runOfPiece.get(piece) ?? []))];
}

function render(text: string, run: readonly Piece[], style: SnippetStyle): string {
  const copy = (start: number, end: number) => style.escape?.(text.slice(start, end)) ?? text.slice(start, end);
  const marks = run.flatMap((piece) => piece.marks);
  let [snippet, copied] = ['', run[0].start];
  for (const { start, end } of style.mergesMarks ? mergeMarks(text, marks) : marks) {
    snippet += copy(copied, start) + style.startMark + copy(start, end) + style.endMark;
    copied = end;
  }
  return snippet + copy(copied, run[run.length - 1].end);
}

function mergeMarks(text: string, marks: readonly Span[]): Span[] {
  const merged: Span[] = [];
  for (const mark of marks) {
    const last = merged.at(-1);
    if (last && /^\p{Z}*$/u.test(text.slice(last.end, mark.start))) last.end = mark.end;
    else merged.push({ ...mark });
  }
  return merged;
}
