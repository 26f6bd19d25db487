import { concatRows } from '../../storage/rows.js';
import type { QuadChanges } from '../../store/quad-set.js';

/** Joins small pieces, in their order, until they have at least this many quads. */
export async function* inSteps(pieces: AsyncIterable<QuadChanges>, quadsPerStep: number): AsyncGenerator<QuadChanges> {
  let waiting: QuadChanges[] = [];
  let size = 0;
  for await (const piece of pieces) {
    waiting.push(piece);
    size += piece.removed.size + piece.added.size;
    if (size < quadsPerStep) continue;
    yield joined(waiting);
    waiting = [];
    size = 0;
  }
  if (size > 0) yield joined(waiting);
}

function joined(pieces: readonly QuadChanges[]): QuadChanges {
  return {
    removed: concatRows(pieces.map(({ removed }) => removed)),
    added: concatRows(pieces.map(({ added }) => added)),
  };
}
