import { type Batch, type Batches, collectBatches, UNIT_BATCH } from '../batch.js';
import type { StepOf } from '../plan/plan.js';
import { JoinTable } from './join-table.js';
import type { Operator, RunContext } from './operator.js';
import { partitionByValue } from './partition.js';

export function hashJoin(step: StepOf<'hashJoin'>, context: RunContext): Operator {
  const right = context.start(step.right, new Map());
  if (step.buildsInput) {
    return async function* (input) {
      yield* probe(new JoinTable(await collectBatches(input), step.shared, step.overlap), right([UNIT_BATCH]), context);
    };
  }

  let latest: { key: string; table: JoinTable } | undefined;
  const tableFor = async (values: ReadonlyMap<string, number>) => {
    const key = [...values.values()].join();
    if (latest?.key !== key) {
      const run = values.size === 0 ? right : context.start(step.right, values);
      latest = { key, table: new JoinTable(await collectBatches(run([UNIT_BATCH])), step.shared, step.overlap) };
    }
    return latest.table;
  };

  return async function* (input) {
    for await (const batch of input) {
      for (const { part, values } of partitionByValue(batch, step.parameters)) {
        const table = await tableFor(values);
        if (table.isEmpty && values.size === 0) return;
        yield* probe(table, [part], context);
      }
    }
  };
}

/** Reads `batches` only if the table has rows. */
export async function* probe(table: JoinTable, batches: Batches, context: RunContext): AsyncGenerator<Batch> {
  if (table.isEmpty) return;
  for await (const batch of batches) {
    for (const joined of table.join(batch)) {
      yield joined;
      await context.deadline.pause();
    }
    await context.deadline.pause();
  }
}
