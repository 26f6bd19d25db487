/** A private version of the store that also has the description. It lives in memory, and is never committed. */
import type { Deadline } from '../../base/deadline.js';
import { type GraphName, type Quad, quad } from '../../rdf/terms.js';
import type { MemoryBudget } from '../../sparql/memory-budget.js';
import { filterRows } from '../../storage/rows/rows.js';
import { sortUnique } from '../../storage/rows/sort-rows.js';
import { NO_QUADS, QUAD_LAYOUT } from '../../store/quads/quad-orders.js';
import type { Snapshot } from '../../store/snapshot.js';
import { QuadBuffer } from '../../store/write/quad-buffer.js';
import { DESCRIPTION_PURPOSE } from './count-figures.js';

/** In five orders, and while it is sorted for them. */
const BYTES_PER_QUAD = 160;
/** Hashes are scattered, so each new term may copy a leaf of their tree, until all are copied. */
const BYTES_PER_HASH_LEAF = 4096;
const BYTES_PER_HASH = 8;

/** No index follows these quads, so no search finds them. */
export async function withDescription(
  snapshot: Snapshot,
  statements: AsyncIterable<readonly Quad[]>,
  graphs: readonly GraphName[],
  { deadline, memory }: { readonly deadline: Deadline; readonly memory: MemoryBudget },
): Promise<Snapshot> {
  let { dictionary } = snapshot;
  const buffer = new QuadBuffer();
  for await (const batch of statements) {
    for (const graph of graphs) {
      for (const { subject, predicate, object } of batch) buffer.add(quad(subject, predicate, object, graph));
    }
    const hashBytes = Math.min(buffer.terms.size * BYTES_PER_HASH_LEAF, dictionary.size * BYTES_PER_HASH);
    memory.checkRoom(buffer.size * BYTES_PER_QUAD + 2 * buffer.termBytes + hashBytes, DESCRIPTION_PURPOSE);
  }

  const rows = await buffer.take(async (keys) => {
    const added = await dictionary.add(keys, deadline);
    dictionary = added.dictionary;
    return added.ids;
  });
  const sorted = sortUnique(QUAD_LAYOUT, rows, () => deadline.check());
  const isStored = await snapshot.quads.has(sorted);
  const added = filterRows(sorted, (row) => isStored[row] === 0);
  return snapshot.overlaid(dictionary, await snapshot.quads.apply({ removed: NO_QUADS, added }, deadline));
}
