/** The operators that run a nested plan on each batch of their input: UNION, OPTIONAL, EXISTS and MINUS. */
import { FALSE, TRUE } from '../../rdf/xsd/literals.js';
import { allPositions, gather, rowsOf } from '../../storage/rows/rows.js';
import { sortedPositions } from '../../storage/rows/sort-rows.js';
import {
  type Batch,
  columnOf,
  concatBatches,
  gatherBatch,
  keepColumns,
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
      mark(isMatched, columnOf(extended, rowVariable));
      yield extended;
    }
    const unmatched = rowsMarked(numbered, isMatched, 0);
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
    return splitBatch(sortedBy(variable, all));
  };
  for await (const batch of batches) {
    held.push(batch);
    heldRows += batch.size;
    if (heldRows > MOST_ROWS_HELD) yield* release();
  }
  yield* release();
}

export function sortedBy(variable: string, batch: Batch): Batch {
  return gatherBatch(batch, sortedPositions({ keyColumns: 1 }, rowsOf([columnOf(batch, variable)])));
}

export function exists({ body, variables, rowVariable, outcome }: StepOf<'exists'>, context: RunContext): Operator {
  const findMatches = context.start(body);

  async function matchedRows(questions: Batch): Promise<Uint8Array> {
    const isMatched = new Uint8Array(questions.size);
    let open = questions.size;
    for await (const matches of findMatches([withColumn(questions, rowVariable, allPositions(questions.size))])) {
      open -= mark(isMatched, columnOf(matches, rowVariable));
      if (open === 0) break;
    }
    return isMatched;
  }

  /** Asks once for the rows that agree, unless asking is a single look-up and so costs no more than finding them. */
  async function answers(batch: Batch): Promise<Uint8Array> {
    if (body.length === 1 && body[0].kind === 'seek') return matchedRows(keepColumns(batch, variables));
    const { distinct, numbers } = distinctRows(batch, variables);
    const isMatched = await matchedRows(distinct);
    return distinct.size === batch.size ? isMatched : new Uint8Array(numbers.map((number) => isMatched[number]));
  }

  return eachBatch(async (batch) => {
    const isMatched = await answers(batch);
    if ('keep' in outcome) return rowsMarked(batch, isMatched, Number(outcome.keep));
    const booleanIds = await context.terms.idsOf([FALSE, TRUE]);
    return withColumn(batch, outcome.variable, gather(booleanIds, new Uint32Array(isMatched)));
  });
}

/** Returns how many of the rows had no mark yet. */
export function mark(marks: Uint8Array, rows: Uint32Array): number {
  let fresh = 0;
  for (let index = 0; index < rows.length; index++) {
    fresh += 1 - marks[rows[index]];
    marks[rows[index]] = 1;
  }
  return fresh;
}

export function rowsMarked(batch: Batch, marks: Uint8Array, wanted: number): Batch {
  const rows = new Uint32Array(batch.size);
  let count = 0;
  for (let row = 0; row < batch.size; row++) {
    rows[count] = row;
    count += Number(marks[row] === wanted);
  }
  return count === batch.size ? batch : gatherBatch(batch, rows.subarray(0, count));
}
