import { concatRows } from '../../storage/rows.js';
import { groupedBySize } from '../../store/in-steps.js';
import type { QuadChanges } from '../../store/quad-set.js';

/** Joins small pieces, in their order, until they have at least this many quads. */
export async function* inSteps(pieces: AsyncIterable<QuadChanges>, quadsPerStep: number): AsyncGenerator<QuadChanges> {
  const sizeOf = ({ removed, added }: QuadChanges) => removed.size + added.size;
  for await (const group of groupedBySize(pieces, sizeOf, quadsPerStep)) yield joined(group);
}

function joined(pieces: readonly QuadChanges[]): QuadChanges {
  return {
    removed: concatRows(pieces.map(({ removed }) => removed)),
    added: concatRows(pieces.map(({ added }) => added)),
  };
}
