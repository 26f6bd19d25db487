/** ORDER BY. Under a LIMIT it keeps only the rows that can still be among the first. Ties keep their order. */
import { allPositions } from '../../storage/rows.js';
import { Uint32List } from '../../storage/rows-builder.js';
import { type Batch, BATCH_SIZE, gatherBatch, splitBatch } from '../batch.js';
import type { StepOf } from '../plan/plan.js';
import type { Operator, RunContext } from './operator.js';
import { positionsByScores, scoreAt } from './sorting/scores.js';
import { concatHeldRows, type HeldRows, heldRowsAt, holdRows, SortCondition } from './sorting/sort-condition.js';

export function orderBy({ keys, limit }: StepOf<'orderBy'>, context: RunContext): Operator {
  const conditions = keys.map((key) => new SortCondition(key, context));

  async function sorted(rows: HeldRows): Promise<Batch> {
    if (rows.batch.size === 1) return rows.batch;
    const scores: Float64Array[] = [];
    for (const condition of conditions) {
      scores.push(await condition.scores(rows, Infinity));
      await context.deadline.pause();
    }
    return gatherBatch(rows.batch, positionsByScores(scores));
  }

  return async function* (input) {
    if (limit === 0) return;
    let parts: HeldRows[] = [];
    let held = 0;
    for await (const batch of input) {
      parts.push(await holdRows(batch, conditions));
      held += batch.size;
      if (held < 2 * limit + BATCH_SIZE) continue;
      parts = [await firstRows(concatHeldRows(parts), conditions, limit)];
      held = limit;
    }
    if (held > 0) yield* splitBatch(await sorted(await firstRows(concatHeldRows(parts), conditions, limit)));
  };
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
