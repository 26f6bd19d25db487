/** ORDER BY. Under a LIMIT it keeps only the rows that can still be among the first. Ties keep their order. */
import type { Deadline } from '../../base/deadline.js';
import { Uint32List } from '../../storage/rows/rows-builder.js';
import { allPositions } from '../../storage/rows/rows.js';
import { type Batch, type Batches, BATCH_SIZE, bytesOfBatch, gatherBatch } from '../batch.js';
import type { Holding } from '../memory-budget.js';
import type { StepOf } from '../plan/plan.js';
import { holding } from './holding.js';
import type { Operator, RunContext } from './operator.js';
import { positionsByScores, scoreAt } from './sorting/scores.js';
import {
  concatHeldRows,
  type HeldRows,
  heldRowsAt,
  holdRows,
  SortCondition,
  SORTING,
} from './sorting/sort-condition.js';

/** A score and its two halves. */
const BYTES_PER_KEY = 16;
/** The positions and keys of a radix sort. */
const BYTES_PER_ROW = 16;
/** As they came, joined, and those that a LIMIT keeps. */
const COPIES_OF_ROWS = 3;
/** A key such as RAND() is kept as a term. */
const BYTES_PER_DRAWN_KEY = 200;
/** Each cut works out the keys of the rows that the last one kept again, so it waits for many more than those. */
const ROWS_PER_KEPT_ROW = 16;
const MOST_EXTRA_ROWS = 65_536;

export function orderBy({ keys, limit }: StepOf<'orderBy'>, context: RunContext): Operator {
  const conditions = keys.map((key) => new SortCondition(key, context));
  return holding(context.memory, SORTING, (input, held) => inOrder(input, conditions, limit, held, context.deadline));
}

async function* inOrder(
  input: Batches,
  conditions: readonly SortCondition[],
  limit: number,
  held: Holding,
  deadline: Deadline,
): AsyncGenerator<Batch> {
  const bytesPerRow = conditions.reduce(
    (bytes, { key }) => bytes + (key.isDeterministic ? BYTES_PER_KEY : BYTES_PER_DRAWN_KEY),
    BYTES_PER_ROW,
  );
  const bytesToSort = (batch: Batch) => COPIES_OF_ROWS * bytesOfBatch(batch) + batch.size * bytesPerRow;
  const rowsToCut = 2 * limit + Math.min(MOST_EXTRA_ROWS, BATCH_SIZE + ROWS_PER_KEPT_ROW * limit);

  if (limit === 0) return;
  let parts: HeldRows[] = [];
  let rowCount = 0;
  for await (const batch of input) {
    held.add(bytesToSort(batch));
    parts.push(await holdRows(batch, conditions));
    rowCount += batch.size;
    if (rowCount < rowsToCut) continue;
    parts = [await firstRows(concatHeldRows(parts), conditions, limit)];
    rowCount = limit;
    held.set(bytesToSort(parts[0].batch));
  }
  if (rowCount === 0) return;
  const rows = await firstRows(concatHeldRows(parts.splice(0)), conditions, limit);
  const positions = await sortedPositions(rows, conditions, deadline);
  held.set(bytesOfBatch(rows.batch) + positions.byteLength);
  // Gathering is a cache miss for each cell, so it is done only as the rows are asked for.
  for (let start = 0; start < positions.length; start += BATCH_SIZE) {
    yield gatherBatch(rows.batch, positions.subarray(start, start + BATCH_SIZE));
    await deadline.pause();
  }
}

async function sortedPositions(
  rows: HeldRows,
  conditions: readonly SortCondition[],
  deadline: Deadline,
): Promise<Uint32Array> {
  if (rows.batch.size === 1) return allPositions(1);
  const scores: Float64Array[] = [];
  for (const condition of conditions) {
    scores.push(await condition.scores(rows, Infinity));
    await deadline.pause();
  }
  return positionsByScores(scores, deadline);
}

/** The rows that would come first, in their order of arrival. A later key is worked out only for ties at the limit. */
async function firstRows(rows: HeldRows, conditions: readonly SortCondition[], limit: number): Promise<HeldRows> {
  if (rows.batch.size <= limit) return rows;
  const chosen = new Uint32List();
  let tied = allPositions(rows.batch.size);
  for (const condition of conditions) {
    const wanted = limit - chosen.length;
    if (tied.length === wanted) break;
    const scores = await condition.scores(tied.length === rows.batch.size ? rows : heldRowsAt(rows, tied), wanted);
    tied = chooseBelow(scoreAt(scores, wanted - 1), scores, tied, chosen);
  }
  chosen.pushRange(tied, 0, limit - chosen.length);
  return heldRowsAt(rows, chosen.toArray().sort());
}

/** Adds the rows that score below the bar to `chosen`, and returns those that are level with it. */
function chooseBelow(bar: number, scores: Float64Array, rows: Uint32Array, chosen: Uint32List): Uint32Array {
  const level = new Uint32List();
  for (let index = 0; index < rows.length; index++) {
    if (scores[index] < bar) chosen.push(rows[index]);
    else if (scores[index] === bar) level.push(rows[index]);
  }
  return level.toArray();
}
