import type { QueryAnswer, SolutionBatch } from '../formats/results/answer.js';
import type { Term } from '../rdf/terms.js';
import type { Snapshot } from '../store/snapshot.js';
import { FIRST_LOCAL_ID } from '../store/terms/dictionary.js';
import type { Query } from './algebra/algebra.js';
import { construct } from './answers/construct.js';
import { describe } from './answers/describe.js';
import { rowsPerPiece } from './answers/piece-size.js';
import { type Batch, columnOf } from './batch.js';
import { Evaluation, type EvaluationOptions } from './evaluation.js';

const FEWEST_ROWS_TO_CHECK = 256;

/** The rows of a SELECT that are all known, so that reading them takes no snapshot. */
export interface WholeSolutions {
  readonly form: 'select';
  readonly variables: readonly string[];
  readonly batches: readonly SolutionBatch[];
}

export function isWhole(answer: QueryAnswer | WholeSolutions): answer is WholeSolutions {
  return answer.form === 'select' && Array.isArray(answer.batches);
}

/** Plans the query. Unless they are whole, its rows are worked out as they are read, so keep the snapshot leased until then. */
export async function evaluateQuery(
  query: Query,
  snapshot: Snapshot,
  options: EvaluationOptions = {},
): Promise<QueryAnswer | WholeSolutions> {
  const evaluation = evaluationOf(query, snapshot, options);
  switch (query.form) {
    case 'select': {
      const prepared = await evaluation.prepareToShow(query.pattern);
      const { whole } = prepared;
      // A copy, since the list belongs to a plan that may be kept.
      const variables = prepared.variables.slice();
      if (whole) return { form: 'select', variables, batches: await solutionsOf(whole, variables, evaluation) };
      return { form: 'select', variables, batches: withTerms(prepared.run(), variables, evaluation) };
    }
    case 'ask': {
      const prepared = await evaluation.prepare(query.pattern);
      return { form: 'ask', value: prepared.whole ? prepared.whole.size > 0 : await hasSolution(prepared.run()) };
    }
    case 'construct': {
      const solutions = (await evaluation.prepare(query.pattern)).run();
      return { form: 'construct', batches: construct(query.template, solutions, evaluation) };
    }
    case 'describe':
      return { form: 'describe', batches: describe(query, evaluation) };
  }
}

export function evaluationOf(query: Query, snapshot: Snapshot, options: EvaluationOptions): Evaluation {
  const { dataset = query.dataset } = options;
  if (dataset === options.dataset && query.baseIri === options.baseIri) return new Evaluation(snapshot, options);
  return new Evaluation(snapshot, { ...options, dataset, baseIri: query.baseIri ?? options.baseIri });
}

async function* withTerms(
  batches: AsyncIterable<Batch>,
  variables: readonly string[],
  evaluation: Evaluation,
): AsyncGenerator<SolutionBatch> {
  for await (const batch of batches) {
    const pieces = await solutionsOf(batch, variables, evaluation);
    for (const piece of pieces) {
      yield piece;
      if (pieces.length > 1) await evaluation.deadline.pause();
    }
  }
}

/** In several pieces if the terms are long. */
async function solutionsOf(
  batch: Batch,
  variables: readonly string[],
  { terms, snapshot, deadline }: Evaluation,
): Promise<SolutionBatch[]> {
  const { size } = batch;
  if (size === 0) return [];
  const ids = variables.map((name) => columnOf(batch, name));
  const columns: (Term | undefined)[][] = [];
  for (const column of ids) {
    if (size >= FEWEST_ROWS_TO_CHECK) deadline.check();
    columns.push(await terms.termsOf(column));
  }
  const stored = { ids, idLimit: FIRST_LOCAL_ID, space: snapshot.dictionary.idSpace };
  const rows = rowsPerPiece(columns);
  if (rows >= size) return [{ size, columns, stored }];
  const pieces: SolutionBatch[] = [];
  for (let start = 0; start < size; start += rows) {
    pieces.push({
      size: Math.min(rows, size - start),
      columns: columns.map((column) => column.slice(start, start + rows)),
      stored: { ...stored, ids: ids.map((column) => column.subarray(start, start + rows)) },
    });
  }
  return pieces;
}

async function hasSolution(batches: AsyncIterable<Batch>): Promise<boolean> {
  for await (const batch of batches) {
    if (batch.size > 0) return true;
  }
  return false;
}
