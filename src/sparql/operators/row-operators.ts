/** The operators that work on each batch by itself. */
import type { MaybePromise } from '../../base/maybe-promise.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import {
  type Batch,
  type Batches,
  columnOf,
  concatBatches,
  filterBatch,
  gatherBatch,
  keepColumns,
  splitBatch,
  withColumn,
  withoutColumn,
} from '../batch.js';
import type { StepOf } from '../plan/plan.js';
import { BatchExpression } from './batch-expression.js';
import { holding } from './holding.js';
import type { Operator, RunContext } from './operator.js';
import { SeenRows } from './tables/seen-rows.js';

/** A batch of fewer rows costs each later step more than its rows do. */
const FEWEST_ROWS_TO_HAND_ON = 1024;

export function eachBatch(convert: (batch: Batch) => MaybePromise<Batch>): Operator {
  return (input) => convertEach(input, convert);
}

async function* convertEach(input: Batches, convert: (batch: Batch) => MaybePromise<Batch>): AsyncGenerator<Batch> {
  for await (const batch of input) {
    const result = convert(batch);
    const converted = result instanceof Promise ? await result : result;
    if (converted.size > 0) yield converted;
  }
}

/**
 * Like `eachBatch`, but joins small results. It holds rows back only until it has read as many again as before,
 * so a LIMIT that they would have met loses at most half of the work.
 */
function thinning(keep: (batch: Batch) => Promise<Batch>): Operator {
  return async function* (input) {
    let held: Batch[] = [];
    let [rowsHeld, rowsRead, rowsReadBefore] = [0, 0, 0];
    for await (const batch of input) {
      const kept = await keep(batch);
      if (held.length === 0) rowsReadBefore = rowsRead;
      rowsRead += batch.size;
      if (kept.size > 0) held.push(kept);
      rowsHeld += kept.size;
      if (rowsHeld === 0 || (rowsHeld < FEWEST_ROWS_TO_HAND_ON && rowsRead < 2 * rowsReadBefore)) continue;
      for (const part of splitBatch(concatBatches(held))) yield part;
      [held, rowsHeld] = [[], 0];
    }
    if (rowsHeld > 0) yield concatBatches(held);
  };
}

export function filter({ condition }: StepOf<'filter'>, context: RunContext): Operator {
  const expression = new BatchExpression(condition, context);
  return thinning(async (batch) => {
    const kept = await expression.passingRows(batch);
    return kept.length === batch.size ? batch : gatherBatch(batch, kept);
  });
}

export function extend({ bindings }: StepOf<'extend'>, context: RunContext): Operator {
  const expressions = bindings.map(({ expression }) => new BatchExpression(expression, context, context.resultIds));
  return eachBatch(async (input) => {
    const firstSerial = context.numberSolutions(input.size);
    let batch = input;
    for (const [index, { variable }] of bindings.entries()) {
      batch = withColumn(batch, variable, await expressions[index].ids(batch, firstSerial));
    }
    return batch;
  });
}

export function unify({ from, to }: StepOf<'unify'>): Operator {
  return eachBatch((batch) => joinColumn(withoutColumn(batch, from), to, columnOf(batch, from)));
}

export function parameters({ variables }: StepOf<'parameters'>, context: RunContext): Operator {
  const constantColumn = (name: string, size: number) =>
    new Uint32Array(size).fill(context.parameters.get(name) ?? NO_TERM);
  return eachBatch((input) =>
    variables.reduce((batch, name) => joinColumn(batch, name, constantColumn(name, batch.size)), input),
  );
}

/** Binds a variable that the batch may bind already, and drops the rows where the two values differ. */
export function joinColumn(batch: Batch, variable: string, values: Uint32Array): Batch {
  const present = batch.columns.get(variable);
  if (!present) return withColumn(batch, variable, values);
  const merged = present.map((id, row) => (id === NO_TERM ? values[row] : id));
  return filterBatch(
    withColumn(batch, variable, merged),
    (row) => values[row] === NO_TERM || values[row] === merged[row],
  );
}

export function project(variables: readonly string[]): Operator {
  return eachBatch((batch) => keepColumns(batch, variables));
}

export function distinct(variables: readonly string[], { snapshot, memory, deadline }: RunContext): Operator {
  return holding(memory, 'DISTINCT', (input, held) => {
    const seen = new SeenRows(variables.length, snapshot.dictionary.nextId, { held, deadline });
    const keepNew = (batch: Batch) => {
      const columns = variables.map((name) => columnOf(batch, name));
      return gatherBatch(batch, seen.addNew(columns, batch.size));
    };
    return eachBatch(keepNew)(input);
  });
}
