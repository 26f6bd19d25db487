import type { Deadline } from '../../base/deadline.js';
import { EVERY_KEY, type Prefix } from '../../storage/rows/key-order.js';
import { type Rows, sliceRows } from '../../storage/rows/rows.js';
import type { Tree } from '../../storage/tree/tree.js';

/** Hands over the rows with a prefix, in order. The leaves of a large tree stay out of the cache. */
export async function forEachLeaf(
  tree: Tree,
  deadline: Deadline,
  visit: (rows: Rows) => void,
  prefix: Prefix = EVERY_KEY,
): Promise<void> {
  const cursor = tree.sweep(tree.size);
  await cursor.seek(prefix);
  while (cursor.isAt(prefix)) {
    const end = cursor.endOf(prefix);
    visit(sliceRows(cursor.rows, cursor.index, end));
    await deadline.pause();
    await cursor.advanceTo(end);
  }
}
