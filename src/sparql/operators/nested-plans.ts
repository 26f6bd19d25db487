/** The operators that run a nested plan on each batch of their input: UNION, OPTIONAL, EXISTS and MINUS. */
import { FALSE, TRUE } from '../../rdf/xsd/literals.js';
import { allPositions, rowsOf } from '../../storage/rows.js';
import { sortedPositions } from '../../storage/sort-rows.js';
import {
  type Batch,
  columnOf,
  concatBatches,
  filterBatch,
  gatherBatch,
  splitBatch,
  withColumn,
  withoutColumn,
} from '../batch.js';
import type { StepOf } from '../plan/plan.js';
import type { Operator, RunContext } from './operator.js';
import { distinctRows } from './partition.js';
import { eachBatch } from './row-operators.js';

export function union(step: StepOf<'union'>, context: RunContext): Operator {
  const branches = step.branches.map((branch) => context.start(branch));
  return async function* (input) {
    for await (const batch of input) {
      for (const branch of branches) yield* branch([batch]);
    }
  };
}

/** The most results that OPTIONAL holds back in order to give them in the order of its input. */
const MOST_ROWS_HELD = 65_536;

export function optional({ body, rowVariable, keepsOrder }: StepOf<'optional'>, context: RunContext): Operator {
  const extendRows = context.start(body);

  async function* leftJoin(numbered: Batch): AsyncGenerator<Batch> {
    const isMatched = new Uint8Array(numbered.size);
    for await (const extended of extendRows([numbered])) {
      for (const row of columnOf(extended, rowVariable)) isMatched[row] = 1;
      yield extended;
    }
    const unmatched = filterBatch(numbered, (row) => isMatched[row] === 0);
    if (unmatched.size > 0) yield unmatched;
  }

  return async function* (input) {
    for await (const batch of input) {
      const results = leftJoin(withColumn(batch, rowVariable, allPositions(batch.size)));
      for await (const result of keepsOrder ? inOrderOf(rowVariable, results) : results) {
        yield withoutColumn(result, rowVariable);
      }
    }
  };
}

async function* inOrderOf(variable: string, batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  let held: Batch[] = [];
  let heldRows = 0;
  const release = () => {
    const all = concatBatches(held);
    [held, heldRows] = [[], 0];
    return splitBatch(gatherBatch(all, sortedPositions({ keyColumns: 1 }, rowsOf([columnOf(all, variable)]))));
  };
  for await (const batch of batches) {
    held.push(batch);
    heldRows += batch.size;
    if (heldRows > MOST_ROWS_HELD) yield* release();
  }
  yield* release();
}

export function exists({ body, variables, rowVariable, outcome }: StepOf<'exists'>, context: RunContext): Operator {
  const findMatches = context.start(body);

  async function matchedRows(questions: Batch): Promise<Uint8Array> {
    const isMatched = new Uint8Array(questions.size);
    let open = questions.size;
    for await (const matches of findMatches([withColumn(questions, rowVariable, allPositions(questions.size))])) {
      for (const row of columnOf(matches, rowVariable)) {
        open -= 1 - isMatched[row];
        isMatched[row] = 1;
      }
      if (open === 0) break;
    }
    return isMatched;
  }

  return eachBatch(async (batch) => {
    const { distinct, numbers } = distinctRows(batch, variables);
    const isMatched = await matchedRows(distinct);
    if ('keep' in outcome) return filterBatch(batch, (row) => isMatched[numbers[row]] === Number(outcome.keep));
    const booleanIds = await context.terms.idsOf([FALSE, TRUE]);
    return withColumn(
      batch,
      outcome.variable,
      numbers.map((number) => booleanIds[isMatched[number]]),
    );
  });
}
