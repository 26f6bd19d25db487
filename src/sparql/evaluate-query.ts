import type { QueryAnswer, SolutionBatch } from '../formats/results/answer.js';
import { FIRST_LOCAL_ID } from '../store/dictionary.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Query } from './algebra/algebra.js';
import { type Batch, columnOf } from './batch.js';
import { construct } from './construct.js';
import { describe } from './describe.js';
import { Evaluation, type EvaluationOptions } from './evaluation.js';
import { rowsPerPiece } from './piece-size.js';

const FEWEST_ROWS_TO_CHECK = 256;

/** Plans the query. Its rows are worked out as they are read, so keep the snapshot leased until then. */
export async function evaluateQuery(
  query: Query,
  snapshot: Snapshot,
  options: EvaluationOptions = {},
): Promise<QueryAnswer> {
  const evaluation = evaluationOf(query, snapshot, options);
  switch (query.form) {
    case 'select': {
      const prepared = await evaluation.prepareToShow(query.pattern);
      const { variables } = prepared;
      return { form: 'select', variables, batches: withTerms(prepared.run(), variables, evaluation) };
    }
    case 'ask':
      return { form: 'ask', value: await hasSolution((await evaluation.prepare(query.pattern)).run()) };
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
  { terms, snapshot, deadline }: Evaluation,
): AsyncGenerator<SolutionBatch> {
  for await (const batch of batches) {
    const ids = variables.map((name) => columnOf(batch, name));
    const columns = [];
    for (const column of ids) {
      if (batch.size >= FEWEST_ROWS_TO_CHECK) deadline.check();
      columns.push(await terms.termsOf(column));
    }
    const stored = { ids, idLimit: FIRST_LOCAL_ID, space: snapshot.dictionary.idSpace };
    const rows = rowsPerPiece(columns);
    if (rows >= batch.size) {
      yield { size: batch.size, columns, stored };
      continue;
    }
    for (let start = 0; start < batch.size; start += rows) {
      yield {
        size: Math.min(rows, batch.size - start),
        columns: columns.map((column) => column.slice(start, start + rows)),
        stored: { ...stored, ids: ids.map((column) => column.subarray(start, start + rows)) },
      };
      await deadline.pause();
    }
  }
}

async function hasSolution(batches: AsyncIterable<Batch>): Promise<boolean> {
  for await (const batch of batches) {
    if (batch.size > 0) return true;
  }
  return false;
}
