/** Snippets as RDF4J makes them with Lucene's highlighter. The text is not escaped. */
import type { Analyzer, TaggedText } from '../../analysis/analyzer.js';

const PIECE_LENGTH = 100;
const MOST_PIECES = 2;

interface Piece {
  readonly number: number;
  readonly markedWords: Set<string>;
  text: string;
}

/** The best pieces of the text, with the words at these positions in bold. */
export function snippetOf(literal: TaggedText, positions: ReadonlySet<number>, analyzer: Analyzer): string {
  const best = cutIntoPieces(literal, positions, analyzer)
    .filter(({ markedWords }) => markedWords.size > 0)
    .sort((left, right) => right.markedWords.size - left.markedWords.size)
    .slice(0, MOST_PIECES);
  const areAdjacent = best.length === MOST_PIECES && Math.abs(best[0].number - best[1].number) === 1;
  if (areAdjacent) best.sort((left, right) => left.number - right.number);
  return best.map(({ text }) => text).join(areAdjacent ? '' : '...');
}

function cutIntoPieces(literal: TaggedText, positions: ReadonlySet<number>, analyzer: Analyzer): Piece[] {
  let piece: Piece = { number: 0, markedWords: new Set(), text: '' };
  const pieces = [piece];
  let copied = 0;
  analyzer.scan(literal, (word, position, start, end) => {
    if (start < copied) return; // another word for the same token
    if (position > 0 && end >= pieces.length * PIECE_LENGTH) {
      piece = { number: pieces.length, markedWords: new Set(), text: '' };
      pieces.push(piece);
    }
    const token = literal.value.slice(start, end);
    piece.text += literal.value.slice(copied, start) + (positions.has(position) ? `<B>${token}</B>` : token);
    if (positions.has(position)) piece.markedWords.add(word);
    copied = end;
  });
  piece.text += literal.value.slice(copied);
  return pieces;
}
