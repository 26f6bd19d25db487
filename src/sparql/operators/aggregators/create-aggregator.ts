import { gather } from '../../../storage/rows/rows.js';
import type { Aggregate } from '../../algebra/algebra.js';
import { type Batch, batchOfColumn, columnOf, gatherBatch } from '../../batch.js';
import { createAccumulator } from '../../functions/aggregates.js';
import type { Holding } from '../../memory-budget.js';
import type { StepOf } from '../../plan/plan.js';
import { BatchExpression } from '../batch-expression.js';
import type { RunContext } from '../operator.js';
import { SeenRows } from '../tables/seen-rows.js';
import { Accumulating } from './accumulating.js';
import type { Aggregator } from './aggregator.js';
import { Contenders } from './contenders.js';
import { Count } from './count.js';
import { Total } from './total.js';

/** The column in which DISTINCT hands on an argument's values. */
const VALUE = 'value';

export function aggregatorFactory(
  aggregate: Aggregate,
  { keys, visible }: StepOf<'group'>,
  context: RunContext,
): (held: Holding) => Aggregator {
  const argument = aggregate.argument && new BatchExpression(aggregate.argument, context);
  // Reports an unknown aggregate before any row is sent.
  if (argument && aggregate.name !== 'count') createAccumulator(aggregate, context.aggregates);
  if (!aggregate.distinct) return (held) => createAggregator(aggregate, argument, context, held);

  const onlyNewRows = (variables: readonly string[], next: Aggregator, held: Holding) =>
    distinct(variables, keys.length > 0, next, context, held);
  if (!argument) return (held) => onlyNewRows(visible, createAggregator(aggregate, undefined, context, held), held);

  const value = new BatchExpression({ kind: 'variable', name: VALUE }, context);
  return (held) => {
    const ofValues = onlyNewRows([VALUE], createAggregator(aggregate, value, context, held), held);
    return {
      ...ofValues,
      add: async (batch, ...groups) => ofValues.add(batchOfColumn(VALUE, await argument.ids(batch)), ...groups),
    };
  };
}

function createAggregator(
  aggregate: Aggregate,
  argument: BatchExpression | undefined,
  context: RunContext,
  held: Holding,
): Aggregator {
  const { name } = aggregate;
  const { resultIds, deadline } = context;
  if (name === 'count' || !argument) return new Count(argument, resultIds);
  const general = new Accumulating(() => createAccumulator(aggregate, context.aggregates), argument, resultIds, {
    held,
    deadline,
  });
  if (!argument.isDeterministic) return general;
  if (name === 'sum' || name === 'avg') return new Total(name, argument, resultIds);
  return name === 'min' || name === 'max' ? new Contenders(name === 'min' ? 1 : -1, argument, general) : general;
}

/** Hands on only the rows that are new to their group. */
function distinct(
  variables: readonly string[],
  hasGroups: boolean,
  next: Aggregator,
  { snapshot, deadline }: RunContext,
  held: Holding,
): Aggregator {
  const seen = new SeenRows(Number(hasGroups) + variables.length, snapshot.dictionary.nextId, { held, deadline });
  return {
    async add(batch: Batch, groups: Uint32Array, groupCount: number) {
      const columns = variables.map((name) => columnOf(batch, name));
      const fresh = seen.addNew(hasGroups ? [groups, ...columns] : columns, batch.size);
      if (fresh.length > 0) await next.add(gatherBatch(batch, fresh), gather(groups, fresh), groupCount);
    },
    results: (start, end) => next.results(start, end),
  };
}
