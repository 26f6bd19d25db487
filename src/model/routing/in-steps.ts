import { groupedBySize } from '../../storage/rows/in-steps.js';
import { concatRows, type Rows, sliceRows } from '../../storage/rows/rows.js';
import type { QuadChanges } from '../../store/quads/quad-set.js';

/** Joins small pieces, in their order, until they have at least this many quads. */
export async function* inSteps(pieces: AsyncIterable<QuadChanges>, quadsPerStep: number): AsyncGenerator<QuadChanges> {
  const sizeOf = ({ removed, added }: QuadChanges) => removed.size + added.size;
  for await (const group of groupedBySize(pieces, sizeOf, quadsPerStep)) yield joined(group);
}

/** Cuts a large change into pieces that remove, and add, at most this many quads. */
export function* inPieces({ removed, added }: QuadChanges, quadsPerStep: number): Generator<QuadChanges> {
  for (let start = 0; start < Math.max(removed.size, added.size); start += quadsPerStep) {
    const pieceOf = (quads: Rows) =>
      sliceRows(quads, Math.min(start, quads.size), Math.min(start + quadsPerStep, quads.size));
    yield { removed: pieceOf(removed), added: pieceOf(added) };
  }
}

function joined(pieces: readonly QuadChanges[]): QuadChanges {
  return {
    removed: concatRows(pieces.map(({ removed }) => removed)),
    added: concatRows(pieces.map(({ added }) => added)),
  };
}
