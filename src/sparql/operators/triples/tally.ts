/** COUNT over one triple pattern, answered from the row counts of a tree. */
import { integerLiteral } from '../../../rdf/xsd/literals.js';
import type { Batch } from '../../batch.js';
import type { StepOf } from '../../plan/plan.js';
import type { Operator, RunContext } from '../operator.js';
import { keyRuns } from './key-runs.js';

export function tally({ order, constants, key, totals }: StepOf<'tally'>, context: RunContext): Operator {
  const tree = context.snapshot.quads.tree(order);
  const idsByCount = new Map<number, number>();

  async function batchOf(counts: readonly number[]): Promise<Batch & { columns: Map<string, Uint32Array> }> {
    const ids = new Uint32Array(counts.length);
    for (let row = 0; row < counts.length && totals.length > 0; row++) {
      const count = counts[row];
      if (!idsByCount.has(count)) idsByCount.set(count, await context.terms.idOf(integerLiteral(count)));
      ids[row] = idsByCount.get(count) ?? 0;
    }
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
