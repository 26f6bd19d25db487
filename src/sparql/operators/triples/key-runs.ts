import { endOfRun } from '../../../storage/rows/column-search.js';
import { Uint32List } from '../../../storage/rows/rows-builder.js';
import type { Tree } from '../../../storage/tree/tree.js';

export interface KeyRuns {
  readonly keys: Uint32Array;
  /** How many rows each key has. */
  readonly counts: readonly number[];
}

/** The different values of the column after a prefix, a leaf at a time. Leaves that one value fills are not read. */
export async function* keyRuns(tree: Tree, constants: readonly number[]): AsyncGenerator<KeyRuns> {
  const prefix = { ids: constants };
  const cursor = tree.cursor();
  await cursor.seek(prefix);
  while (cursor.isAt(prefix)) {
    const { keys, counts } = runsIn(cursor.rows.columns[constants.length], cursor.index, cursor.endOf(prefix));
    const lastKey = keys[keys.length - 1];
    counts[counts.length - 1] = await tree.count({ ids: [...constants, lastKey] });
    yield { keys, counts };
    await cursor.seek({ ids: [...constants, lastKey + 1] });
  }
}

function runsIn(column: Uint32Array, start: number, end: number): { keys: Uint32Array; counts: number[] } {
  const keys = new Uint32List(Math.min(end - start, column[end - 1] - column[start] + 1));
  const counts: number[] = [];
  while (start < end) {
    const next = endOfRun(column, column[start], start, end);
    keys.push(column[start]);
    counts.push(next - start);
    start = next;
  }
  return { keys: keys.toArray(), counts };
}
