/** GROUP BY and the aggregates (SPARQL 1.1 §18.5.1). */
import { BATCH_SIZE, columnOf, UNIT_BATCH } from '../batch.js';
import type { StepOf } from '../plan/plan.js';
import { aggregatorFactory } from './aggregators/create-aggregator.js';
import { KeyTable } from './key-table.js';
import type { Operator, RunContext } from './operator.js';

export function group({ keys, aggregates, visible }: StepOf<'group'>, context: RunContext): Operator {
  const factories = aggregates.map((aggregate) => aggregatorFactory(aggregate, visible, context));

  return async function* (input) {
    const groups = new KeyTable(keys.length);
    // Without GROUP BY there is one group, even if there are no rows.
    if (keys.length === 0) groups.add([], UNIT_BATCH.size);
    const aggregators = factories.map((create) => create());
    for await (const batch of input) {
      const columns = keys.map((name) => columnOf(batch, name));
      const numbers = keys.length === 0 ? new Uint32Array(batch.size) : groups.add(columns, batch.size);
      for (const aggregator of aggregators) await aggregator.add(batch, numbers, groups.size);
    }

    const keyColumns = groups.keys();
    for (let start = 0; start < groups.size; start += BATCH_SIZE) {
      const size = Math.min(BATCH_SIZE, groups.size - start);
      const columns = new Map(keys.map((name, index) => [name, keyColumns[index].subarray(start, start + size)]));
      for (const [index, { variable }] of aggregates.entries()) {
        columns.set(variable, await aggregators[index].results(start, start + size));
      }
      yield { size, columns };
    }
  };
}
