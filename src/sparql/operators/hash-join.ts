import { type Batch, type Batches, collectBatches, UNIT_BATCH } from '../batch.js';
import type { Holding } from '../memory-budget.js';
import type { StepOf } from '../plan/plan.js';
import { holding } from './holding.js';
import type { Operator, RunContext } from './operator.js';
import { partitionByValue } from './partition.js';
import { JoinTable } from './tables/join-table.js';

const PURPOSE = 'the table of a join';
/** A row without columns is free to collect, but not to index. */
const LEAST_BYTES_PER_ROW = 4;

export function hashJoin(step: StepOf<'hashJoin'>, context: RunContext): Operator {
  const { deadline, memory } = context;
  const right = context.start(step.right, new Map());
  const tableOf = async (batches: Batches, held: Holding) =>
    new JoinTable(
      await collectBatches(batches, held, LEAST_BYTES_PER_ROW),
      step.shared,
      { held, deadline },
      step.overlap,
    );

  if (step.buildsInput) {
    return holding(memory, PURPOSE, async function* (input, held) {
      yield* probe(await tableOf(input, held), right([UNIT_BATCH]), context);
    });
  }

  const held = memory.hold(PURPOSE);
  let latest: { key: string; table: JoinTable } | undefined;
  const tableFor = async (values: ReadonlyMap<string, number>) => {
    const key = [...values.values()].join();
    if (latest?.key !== key) {
      latest = undefined;
      held.release();
      const run = values.size === 0 ? right : context.start(step.right, values);
      latest = { key, table: await tableOf(run([UNIT_BATCH]), held) };
    }
    return latest.table;
  };
  return async function* (input) {
    try {
      for await (const batch of input) {
        for (const { part, values } of partitionByValue(batch, step.parameters)) {
          const table = await tableFor(values);
          if (table.isEmpty && values.size === 0) return;
          yield* probe(table, [part], context);
        }
      }
    } finally {
      // A plan with parameters is started anew for each choice of them, so its table is soon dropped.
      if (context.parameters.size > 0) held.release();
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
