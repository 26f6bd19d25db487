/** Passes the best rows of a search through the rest of its group, and asks for more until enough have come out. */
import { type Batch, BATCH_SIZE, type Batches, columnOf, sliceBatch } from '../batch.js';
import type { StepOf } from '../plan/plan.js';
import { holding } from './holding.js';
import type { Operator, RunContext } from './operator.js';
import { KeyTable, type TableLimits } from './tables/key-table.js';

export function topK(step: StepOf<'topK'>, context: RunContext): Operator {
  const runBody = context.start(step.body);

  return holding(context.memory, 'the best hits of a search', (input, held) =>
    untilEnough(step, runBody, input, { held, deadline: context.deadline }),
  );
}

async function* untilEnough(
  { limit, distinctOn, tiesOn }: StepOf<'topK'>,
  runBody: Operator,
  input: Batches,
  limits: TableLimits,
): AsyncGenerator<Batch> {
  const count = rowCounter(distinctOn, limits);
  let found = 0;
  /** Once enough rows are found: the score whose other rows a later sort key may still prefer. */
  let tie: { variable: string; score: number } | undefined;
  for await (const page of pagesOf(input)) {
    const wanted = tie ? leadingRows(page, tie.variable, tie.score) : page;
    for await (const batch of runBody(wanted)) {
      found += count(batch);
      yield batch;
    }
    if (found < limit) continue;
    if (tiesOn === undefined || sizeOf(wanted) < sizeOf(page)) return;
    const last = page[page.length - 1];
    tie = { variable: tiesOn, score: columnOf(last, tiesOn)[last.size - 1] };
  }
}

function rowCounter(distinctOn: readonly string[] | undefined, limits: TableLimits): (batch: Batch) => number {
  if (!distinctOn) return ({ size }) => size;
  const seen = new KeyTable(distinctOn.length, limits);
  return (batch) => {
    const columns = distinctOn.map((name) => columnOf(batch, name));
    return seen.addNew(columns, batch.size).length;
  };
}

/** A run of the body may have a fixed cost, so after the first rows each page doubles those that have been read. */
async function* pagesOf(input: Batches): AsyncGenerator<Batch[]> {
  let page: Batch[] = [];
  let earlierRows = 0;
  for await (const batch of input) {
    page.push(batch);
    if (earlierRows >= BATCH_SIZE && sizeOf(page) < earlierRows) continue;
    yield page;
    earlierRows += sizeOf(page);
    page = [];
  }
  if (page.length > 0) yield page;
}

function leadingRows(page: readonly Batch[], variable: string, id: number): Batch[] {
  const leading: Batch[] = [];
  for (const batch of page) {
    const end = columnOf(batch, variable).findIndex((other) => other !== id);
    if (end >= 0) return end === 0 ? leading : [...leading, sliceBatch(batch, 0, end)];
    leading.push(batch);
  }
  return leading;
}

function sizeOf(page: readonly Batch[]): number {
  return page.reduce((total, { size }) => total + size, 0);
}
