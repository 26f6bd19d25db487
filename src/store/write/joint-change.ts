/** Many small changes as one. A change costs about the same for one quad as for a hundred, in every tree. */
import type { Quad } from '../../rdf/terms.js';
import { filterRows } from '../../storage/rows/rows.js';
import type { QuadRows } from '../quads/quad-orders.js';
import { unionOf } from '../quads/quad-rows.js';
import { QuadBuffer } from './quad-buffer.js';
import type { Transaction } from './transaction.js';

/** Quads that are known without reading the store. */
export interface DataChange {
  readonly kind: 'insert' | 'remove';
  readonly quads: readonly Quad[];
}

export type Counts = Readonly<Transaction['counts']>;

/** Has the outcome of making the changes in order. Tells how many quads each list really added and removed in its turn. */
export async function changeJointly(
  transaction: Transaction,
  lists: readonly (readonly DataChange[])[],
): Promise<Counts[]> {
  const buffers = { insert: new QuadBuffer(), remove: new QuadBuffer() };
  for (const { kind, quads } of lists.flat()) {
    for (const quad of quads) buffers[kind].add(quad);
  }
  // In this order, since one change may remove what an earlier one has brought.
  const { insert } = await transaction.withIds({ insert: buffers.insert });
  const { remove } = await transaction.withIds({ remove: buffers.remove });
  const rows = { insert, remove };

  const all = unionOf([insert, remove]);
  const positions = new Map(Array.from({ length: all.size }, (_, row) => [keyOf(all, row), row]));
  const wasThere = await transaction.snapshot.quads.has(all);
  const isThere = wasThere.slice();
  const next = { insert: 0, remove: 0 };

  const play = ({ kind, quads }: DataChange): number => {
    const wanted = kind === 'insert' ? 1 : 0;
    let changed = 0;
    for (const end = next[kind] + quads.length; next[kind] < end; next[kind]++) {
      const position = positions.get(keyOf(rows[kind], next[kind])) as number;
      if (isThere[position] !== wanted) changed++;
      isThere[position] = wanted;
    }
    return changed;
  };
  const counts = lists.map((changes) => {
    const count = { added: 0, removed: 0 };
    for (const change of changes) count[change.kind === 'insert' ? 'added' : 'removed'] += play(change);
    return count;
  });

  await transaction.change({
    insert: filterRows(all, (row) => isThere[row] > wasThere[row]),
    remove: filterRows(all, (row) => isThere[row] < wasThere[row]),
  });
  return counts;
}

function keyOf({ columns }: QuadRows, row: number): string {
  return columns.map((column) => column[row]).join();
}
