/** Reading a triple pattern that has nothing to be joined with. */
import type { Deadline } from '../../../base/deadline.js';
import { sliceRows } from '../../../storage/rows/rows.js';
import type { Tree } from '../../../storage/tree/tree.js';
import { type Batch, BATCH_SIZE, batchOfColumn, FIRST_BATCH_SIZE } from '../../batch.js';
import { type AccessPath, passingQuads } from './access-path.js';
import { keyRuns } from './key-runs.js';

/** Hands on the columns of the leaves themselves, unless some of their quads fail a test. */
export async function* scan(tree: Tree, path: AccessPath, deadline: Deadline): AsyncGenerator<Batch> {
  const { constants, outputs } = path;
  const prefix = { ids: constants };
  const cursor = tree.cursor();
  let pending = cursor.seek(prefix);
  for (let size = FIRST_BATCH_SIZE; ; size = Math.min(BATCH_SIZE, 8 * size)) {
    if (pending) await pending;
    if (!cursor.isAt(prefix)) return;
    const { rows, index } = cursor;
    const end = Math.min(cursor.endOf(prefix), index + size);
    const quads = passingQuads(sliceRows(rows, index, end), path);
    const columns = new Map<string, Uint32Array>();
    for (const { variable, column } of outputs) columns.set(variable, quads.columns[column]);
    if (quads.size > 0) yield { size: quads.size, columns };
    const pause = deadline.pause();
    if (pause) await pause;
    pending = cursor.advanceTo(end);
  }
}

/** Whether only the column after the constants is wanted, and can have a value twice. */
export function hasRuns({ constants, tests, outputs }: AccessPath): boolean {
  if (tests.length > 0) return false;
  return constants.length < 2 && outputs.length === 1 && outputs[0].column === constants.length;
}

/** Each value once, for a path that `hasRuns`. */
export async function* scanDistinct(tree: Tree, path: AccessPath, deadline: Deadline): AsyncGenerator<Batch> {
  for await (const { keys } of keyRuns(tree, path.constants)) {
    yield batchOfColumn(path.outputs[0].variable, keys);
    await deadline.pause();
  }
}
