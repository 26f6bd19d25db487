/** Building solutions a row at a time, while the ids of their terms are found a batch at a time. */
import type { Term } from '../../../rdf/terms.js';
import { type Batch, BATCH_SIZE, filterBatch } from '../../../sparql/batch.js';
import type { QueryContext } from '../../../sparql/extension.js';
import type { QueryTerms } from '../../../sparql/query-terms.js';
import { NO_TERM } from '../../../store/terms/dictionary.js';

/** A variable with an id or a term. It is skipped if either is missing. */
export type Binding = readonly [variable: string | undefined, value: number | Term | undefined];
export type Solution = readonly Binding[];

/** Every way to add one choice from each list to `start`. */
export function* combinations(start: Solution, lists: readonly (readonly Solution[])[]): Generator<Solution> {
  // Without this, a late empty list would be found out only after every choice before it had been tried.
  if (lists.some((list) => list.length === 0)) return;
  if (lists.length === 0) yield start;
  else for (const choice of lists[0]) yield* combinations([...start, ...choice], lists.slice(1));
}

/** A solution that gives one variable two values is left out. */
export async function* batchesOf(solutions: Iterable<Solution>, context: QueryContext): AsyncGenerator<Batch> {
  let rows: Solution[] = [];
  for (const solution of solutions) {
    if (rows.push(solution) < BATCH_SIZE) continue;
    await context.deadline.pause();
    yield await batchOf(rows, context.terms);
    rows = [];
  }
  await context.deadline.pause();
  if (rows.length > 0) yield await batchOf(rows, context.terms);
}

async function batchOf(rows: readonly Solution[], terms: QueryTerms): Promise<Batch> {
  const ids = await terms.idsOf(termsIn(rows));
  const columns = new Map<string, Uint32Array>();
  const isConsistent = new Uint8Array(rows.length).fill(1);
  let nextTerm = 0;
  rows.forEach((bindings, row) => {
    for (const [variable, value] of bindings) {
      if (variable === undefined || value === undefined) continue;
      const id = typeof value === 'number' ? value : ids[nextTerm++];
      const column = columns.get(variable) ?? new Uint32Array(rows.length);
      columns.set(variable, column);
      if (column[row] !== NO_TERM && column[row] !== id) isConsistent[row] = 0;
      column[row] = id;
    }
  });
  return filterBatch({ size: rows.length, columns }, (row) => isConsistent[row] === 1);
}

function termsIn(rows: readonly Solution[]): Term[] {
  const terms: Term[] = [];
  for (const bindings of rows) {
    for (const [variable, value] of bindings) {
      if (variable !== undefined && typeof value === 'object') terms.push(value);
    }
  }
  return terms;
}
