/** GROUP BY and the aggregates (SPARQL 1.1 §18.5.1). */
import type { Term } from '../../rdf/terms.js';
import { integerLiteral } from '../../rdf/xsd/literals.js';
import { gather } from '../../storage/rows.js';
import { NO_TERM } from '../../store/dictionary.js';
import type { Aggregate } from '../algebra/algebra.js';
import { type Batch, BATCH_SIZE, columnOf, UNIT_BATCH } from '../batch.js';
import { type Accumulator, createAccumulator } from '../functions/aggregates.js';
import type { StepOf } from '../plan/plan.js';
import { BatchExpression } from './batch-expression.js';
import { KeyTable } from './key-table.js';
import type { Operator, RunContext } from './operator.js';

/** One aggregate of all groups. */
interface Aggregator {
  /** `groups` has the number of each row's group. */
  add(batch: Batch, groups: Uint32Array): Promise<void>;
  result(group: number): Term | undefined;
}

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
      for (const aggregator of aggregators) await aggregator.add(batch, numbers);
    }

    const keyColumns = groups.keys();
    for (let start = 0; start < groups.size; start += BATCH_SIZE) {
      const size = Math.min(BATCH_SIZE, groups.size - start);
      const columns = new Map(keys.map((name, index) => [name, keyColumns[index].subarray(start, start + size)]));
      for (const [index, { variable }] of aggregates.entries()) {
        const results = Array.from({ length: size }, (_, offset) => aggregators[index].result(start + offset));
        columns.set(variable, await context.terms.idsOf(results));
      }
      yield { size, columns };
    }
  };
}

function aggregatorFactory(aggregate: Aggregate, visible: readonly string[], context: RunContext): () => Aggregator {
  const argument = aggregate.argument && new BatchExpression(aggregate.argument, context);
  if (aggregate.name === 'count' || !argument) return () => counter(argument, aggregate.distinct, visible);
  // Reports an unknown aggregate before any row is sent.
  createAccumulator(aggregate, context.aggregates);
  return () => accumulating(aggregate, argument, context);
}

/** COUNT works on ids alone. */
function counter(argument: BatchExpression | undefined, isDistinct: boolean, visible: readonly string[]): Aggregator {
  const counts: number[] = [];
  const seen = isDistinct ? new KeyTable(1 + (argument ? 1 : visible.length)) : undefined;
  return {
    async add(batch, allGroups) {
      const allValues = await argument?.ids(batch);
      const fresh = seen?.addNew(
        [allGroups, ...(allValues ? [allValues] : visible.map((name) => columnOf(batch, name)))],
        batch.size,
      );
      countRows(
        counts,
        fresh ? gather(allGroups, fresh) : allGroups,
        fresh && allValues ? gather(allValues, fresh) : allValues,
      );
    },
    result: (group) => integerLiteral(counts[group] ?? 0),
  };
}

function countRows(counts: number[], groups: Uint32Array, values: Uint32Array | undefined): void {
  for (let row = 0; row < groups.length; row++) {
    const group = groups[row];
    while (counts.length <= group) counts.push(0);
    if (!values || values[row] !== NO_TERM) counts[group]++;
  }
}

function accumulating(aggregate: Aggregate, argument: BatchExpression, context: RunContext): Aggregator {
  const accumulators: Accumulator[] = [];
  const accumulatorOf = (group: number) => (accumulators[group] ??= createAccumulator(aggregate, context.aggregates));
  const accumulate = (groups: Uint32Array, terms: readonly (Term | undefined)[]) => {
    for (let row = 0; row < groups.length; row++) accumulatorOf(groups[row]).add(terms[row]);
  };
  const seen = aggregate.distinct ? new KeyTable(2) : undefined;
  return {
    async add(batch, groups) {
      if (!seen) return accumulate(groups, await argument.terms(batch));
      const values = await argument.ids(batch);
      const fresh = seen.addNew([groups, values], batch.size);
      accumulate(gather(groups, fresh), await context.terms.termsOf(gather(values, fresh)));
    },
    result: (group) => accumulatorOf(group).result(),
  };
}
