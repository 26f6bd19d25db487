import { RowsBuilder } from '../rows/rows-builder.js';
import type { Rows } from '../rows/rows.js';
import { sortUnique } from '../rows/sort-rows.js';
import type { Tree } from './tree.js';

/** The rows whose key starts with one of the prefixes, in the tree's order. Prefixes may come in any order, and repeat. */
export async function rowsStartingWith(tree: Tree, prefixes: Rows): Promise<Rows> {
  const found = new RowsBuilder(tree.layout);
  if (tree.size === 0) return found.build();
  const sorted = sortUnique({ keyColumns: prefixes.columns.length }, prefixes);
  const cursor = tree.cursor();
  for (let row = 0; row < sorted.size; row++) {
    const prefix = { ids: sorted.columns.map((column) => column[row]) };
    for (let pending = cursor.seek(prefix); ;) {
      if (pending) await pending;
      if (!cursor.isAt(prefix)) break;
      const end = cursor.endOf(prefix);
      found.pushRange(cursor.rows, cursor.index, end);
      pending = cursor.advanceTo(end);
    }
  }
  return found.build();
}
