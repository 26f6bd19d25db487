import { allPositions } from '../../../storage/rows/rows.js';
import {
  type Batch,
  columnOf,
  concatBatches,
  gatherBatch,
  keepColumns,
  withColumn,
  withoutColumn,
} from '../../batch.js';
import type { StepOf } from '../../plan/plan.js';
import { mark, rowsMarked, sortedBy } from '../nested-plans.js';
import { KeyTable } from '../tables/key-table.js';
import type { NestedRun } from './nested-run.js';

export function shortDistinct(variables: readonly string[], input: Batch): Batch {
  if (input.size < 2) return input;
  const columns = variables.map((name) => columnOf(input, name));
  const firsts = new KeyTable(variables.length).addNew(columns, input.size);
  return firsts.length === input.size ? input : gatherBatch(input, firsts);
}

/** Only if it gives variables other names, as it does for the aggregates of a SELECT. */
export function shortExtend({ bindings }: StepOf<'extend'>, input: Batch): Batch | undefined {
  let batch = input;
  for (const { variable, expression } of bindings) {
    if (expression.kind !== 'variable') return undefined;
    batch = withColumn(batch, variable, columnOf(batch, expression.name));
  }
  return batch;
}

export function shortOptional(step: StepOf<'optional'>, input: Batch, run: NestedRun): Batch | undefined {
  const { body, rowVariable, keepsOrder } = step;
  const numbered = withColumn(input, rowVariable, allPositions(input.size));
  const extended = run.complete(body, numbered);
  if (!extended) return undefined;
  if (extended.size === 0) return input;
  const unmatched = rowsMarked(numbered, marksOf(extended, rowVariable, input.size), 0);
  const all = unmatched.size === 0 ? extended : concatBatches([extended, unmatched]);
  return withoutColumn(keepsOrder ? sortedBy(rowVariable, all) : all, rowVariable);
}

export function shortExists(step: StepOf<'exists'>, input: Batch, run: NestedRun): Batch | undefined {
  const { body, variables, rowVariable, outcome } = step;
  if (!('keep' in outcome)) return undefined;
  const matches = run.complete(body, withColumn(keepColumns(input, variables), rowVariable, allPositions(input.size)));
  return matches && rowsMarked(input, marksOf(matches, rowVariable, input.size), Number(outcome.keep));
}

function marksOf(matches: Batch, rowVariable: string, inputSize: number): Uint8Array {
  const marks = new Uint8Array(inputSize);
  mark(marks, columnOf(matches, rowVariable));
  return marks;
}
