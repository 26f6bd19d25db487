import { gather } from '../../../storage/rows.js';
import type { Aggregate } from '../../algebra/algebra.js';
import { type Batch, batchOfColumn, columnOf, gatherBatch } from '../../batch.js';
import { createAccumulator } from '../../functions/aggregates.js';
import type { Holding } from '../../memory-budget.js';
import { BatchExpression } from '../batch-expression.js';
import { KeyTable, type TableLimits } from '../key-table.js';
import type { RunContext } from '../operator.js';
import { Accumulating } from './accumulating.js';
import type { Aggregator } from './aggregator.js';
import { Contenders } from './contenders.js';
import { Count } from './count.js';
import { Total } from './total.js';

/** The column in which DISTINCT hands on an argument's values. */
const VALUE = 'value';

/** `visible` names the variables that `COUNT(DISTINCT *)` tells rows apart by. */
export function aggregatorFactory(
  aggregate: Aggregate,
  visible: readonly string[],
  context: RunContext,
): (held: Holding) => Aggregator {
  const { deadline } = context;
  const argument = aggregate.argument && new BatchExpression(aggregate.argument, context);
  // Reports an unknown aggregate before any row is sent.
  if (argument && aggregate.name !== 'count') createAccumulator(aggregate, context.aggregates);
  if (!aggregate.distinct) return (held) => createAggregator(aggregate, argument, context, held);
  if (!argument)
    return (held) => distinct(visible, createAggregator(aggregate, undefined, context, held), { held, deadline });

  const value = new BatchExpression({ kind: 'variable', name: VALUE }, context);
  return (held) => {
    const ofValues = distinct([VALUE], createAggregator(aggregate, value, context, held), { held, deadline });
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
function distinct(variables: readonly string[], next: Aggregator, limits: TableLimits): Aggregator {
  const seen = new KeyTable(1 + variables.length, limits);
  return {
    async add(batch: Batch, groups: Uint32Array, groupCount: number) {
      const fresh = seen.addNew([groups, ...variables.map((name) => columnOf(batch, name))], batch.size);
      if (fresh.length > 0) await next.add(gatherBatch(batch, fresh), gather(groups, fresh), groupCount);
    },
    results: (start, end) => next.results(start, end),
  };
}
