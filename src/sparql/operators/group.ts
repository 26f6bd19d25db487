/** GROUP BY and the aggregates (SPARQL 1.1 §18.5.1). */
import { BATCH_SIZE, columnOf, UNIT_BATCH } from '../batch.js';
import type { StepOf } from '../plan/plan.js';
import { aggregatorFactory } from './aggregators/create-aggregator.js';
import { holding } from './holding.js';
import type { Operator, RunContext } from './operator.js';
import { KeyTable } from './tables/key-table.js';

/** What the aggregators that keep columns take for a group. */
const BYTES_PER_AGGREGATE = 24;

export function group(step: StepOf<'group'>, context: RunContext): Operator {
  const { keys, aggregates } = step;
  const factories = aggregates.map((aggregate) => aggregatorFactory(aggregate, step, context));

  const { deadline, memory } = context;
  return holding(memory, 'groups and their aggregates', async function* (input, held) {
    const groups = new KeyTable(keys.length, { held, deadline });
    // Without GROUP BY there is one group, even if there are no rows.
    if (keys.length === 0) groups.add([], UNIT_BATCH.size);
    const aggregators = factories.map((create) => create(held));
    for await (const batch of input) {
      const columns = keys.map((name) => columnOf(batch, name));
      const known = groups.size;
      const numbers = keys.length === 0 ? new Uint32Array(batch.size) : groups.add(columns, batch.size);
      held.add((groups.size - known) * aggregates.length * BYTES_PER_AGGREGATE);
      for (const [index, aggregator] of aggregators.entries()) {
        if (index > 0) deadline.check();
        await aggregator.add(batch, numbers, groups.size);
      }
    }

    const keyColumns = groups.keys();
    for (let start = 0; start < groups.size; start += BATCH_SIZE) {
      const size = Math.min(BATCH_SIZE, groups.size - start);
      const columns = new Map(keys.map((name, index) => [name, keyColumns[index].subarray(start, start + size)]));
      for (const [index, { variable }] of aggregates.entries()) {
        columns.set(variable, await aggregators[index].results(start, start + size));
      }
      yield { size, columns };
      await deadline.pause();
    }
  });
}
