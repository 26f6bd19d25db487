/** Trees whose values are counts. A row is there while its first count is above 0. */
import type { Deadline } from '../../../../base/deadline.js';
import { filterRows, type Layout, type Rows, rowsOf } from '../../../../storage/rows/rows.js';
import { sortRows } from '../../../../storage/rows/sort-rows.js';
import type { Tree } from '../../../../storage/tree/tree.js';
import { ForwardCursor } from '../forward-cursor.js';
import { isTimeToPoll } from '../polling.js';

/** Whether statements come or go. */
export type Sign = 1 | -1;

/** `amounts` has the tree's columns. Its rows may come in any order, and keys may repeat. */
export async function addCounts(tree: Tree, amounts: Rows, sign: Sign, deadline: Deadline): Promise<Tree> {
  const { keyColumns } = tree.layout;
  const sums = sumByKey(
    tree.layout,
    sortRows(tree.layout, amounts, () => deadline.check()),
  );
  await deadline.pause();
  if (tree.size === 0) return tree.change({ insert: sums });

  const { columns } = sums;
  const stored = new ForwardCursor(tree, sums.size);
  const key = { ids: new Array<number>(keyColumns).fill(0) };
  for (let row = 0; row < sums.size; row++) {
    if (isTimeToPoll(row)) await deadline.pause();
    for (let column = 0; column < keyColumns; column++) key.ids[column] = columns[column][row];
    const pending = stored.skipTo(key);
    if (pending) await pending;
    if (!stored.isAt(key)) continue;
    for (let column = keyColumns; column < columns.length; column++) {
      columns[column][row] = stored.value(column) + sign * columns[column][row];
    }
  }
  return tree.change({
    remove: filterRows(sums, (row) => columns[keyColumns][row] === 0),
    insert: filterRows(sums, (row) => columns[keyColumns][row] > 0),
  });
}

/** The result has columns of its own. */
function sumByKey({ keyColumns }: Layout, sorted: Rows): Rows {
  const targets = new Uint32Array(sorted.size);
  for (const column of sorted.columns.slice(0, keyColumns)) markChanges(column, targets);
  for (let row = 1; row < sorted.size; row++) targets[row] += targets[row - 1];
  const size = sorted.size === 0 ? 0 : targets[sorted.size - 1] + 1;
  const columns = sorted.columns.map((column, index) => {
    if (size === sorted.size) return column.slice();
    const result = new Uint32Array(size);
    if (index < keyColumns) for (let row = 0; row < column.length; row++) result[targets[row]] = column[row];
    else for (let row = 0; row < column.length; row++) result[targets[row]] += column[row];
    return result;
  });
  return rowsOf(columns);
}

function markChanges(column: Uint32Array, marks: Uint32Array): void {
  for (let row = 1; row < column.length; row++) if (column[row] !== column[row - 1]) marks[row] = 1;
}
