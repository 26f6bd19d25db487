/** An answer is written out a piece at a time. Few ids can stand for much text, so a piece is bounded by its text too. */
import type { Term } from '../../rdf/terms.js';

const MOST_CHARACTERS = 2_000_000;
/** About what a format writes around a term. */
const CHARACTERS_PER_CELL = 32;
/** Reading every term would slow every answer, and only long texts that come often matter. */
export const ROWS_PER_SAMPLE = 61;

/** How many rows of these columns make one piece. It looks at one row in `stride`. */
export function rowsPerPiece(columns: readonly (readonly (Term | undefined)[])[], stride = ROWS_PER_SAMPLE): number {
  let charactersPerRow = 1;
  for (const terms of columns) {
    let characters = 0;
    for (let row = 0; row < terms.length; row += stride) characters += terms[row]?.value.length ?? 0;
    charactersPerRow += CHARACTERS_PER_CELL + characters / Math.ceil(terms.length / stride || 1);
  }
  return Math.ceil(MOST_CHARACTERS / charactersPerRow);
}
