/** COUNT over one triple pattern, answered from the row counts of a tree. */
import type { Batch } from '../../batch.js';
import type { StepOf } from '../../plan/plan.js';
import type { Operator, RunContext } from '../operator.js';
import { ValueIds } from '../value-ids.js';
import { keyRuns } from './key-runs.js';

export function tally({ order, constants, key, totals }: StepOf<'tally'>, context: RunContext): Operator {
  const tree = context.snapshot.quads.tree(order);
  const countIds = new ValueIds(context.resultIds);

  async function batchOf(counts: readonly number[]): Promise<Batch & { columns: Map<string, Uint32Array> }> {
    const ids = totals.length > 0 ? await countIds.idsOfIntegers(counts) : new Uint32Array(0);
    return { size: counts.length, columns: new Map(totals.map((variable) => [variable, ids])) };
  }

  return async function* () {
    if (key === undefined) {
      yield await batchOf([await tree.count({ ids: constants })]);
      return;
    }
    for await (const { keys, counts } of keyRuns(tree, constants)) {
      const batch = await batchOf(counts);
      batch.columns.set(key, keys);
      yield batch;
      await context.deadline.pause();
    }
  };
}
