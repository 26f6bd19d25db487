/** DELETE and INSERT, with a pattern or with data (SPARQL 1.1 Update §3.1). */
import { QueryError } from '../../rdf/errors.js';
import { QuadBuffer } from '../../store/quad-buffer.js';
import type { Transaction } from '../../store/transaction.js';
import type { QuadPattern, UpdateOperation } from '../algebra/algebra.js';
import { type Batches, UNIT_BATCH } from '../batch.js';
import { Evaluation, type EvaluationOptions } from '../evaluation.js';
import { QueryTerms } from '../query-terms.js';
import { Template } from '../template.js';

export async function modify(
  operation: Extract<UpdateOperation, { kind: 'modify' }>,
  transaction: Transaction,
  options: EvaluationOptions,
): Promise<void> {
  // SPARQL 1.1 Protocol §2.2.3
  if (options.dataset && (operation.dataset || operation.withGraph)) {
    throw new QueryError('the update has USING or WITH, so its request cannot name a dataset as well');
  }
  const clause = options.dataset ?? operation.dataset;
  const evaluation = new Evaluation(transaction.snapshot, { ...options, dataset: clause });
  let dataset = await evaluation.dataset();
  if (operation.withGraph && !clause) {
    dataset = { defaultGraphs: { kind: 'some', graphs: [await evaluation.terms.idOf(operation.withGraph)] } };
  }
  const prepared = await evaluation.prepare(operation.pattern, UNIT_BATCH, dataset);
  await applyTemplates(operation, prepared.run(), evaluation.terms, transaction);
}

export function changeData(templates: Templates, transaction: Transaction): Promise<void> {
  return applyTemplates(templates, [UNIT_BATCH], new QueryTerms(transaction.snapshot.dictionary), transaction);
}

interface Templates {
  readonly remove?: readonly QuadPattern[];
  readonly insert?: readonly QuadPattern[];
}

/** Every solution is found before anything changes, and everything is removed before anything is inserted. */
async function applyTemplates(
  { remove = [], insert = [] }: Templates,
  solutions: Batches,
  terms: QueryTerms,
  transaction: Transaction,
): Promise<void> {
  const [removal, insertion] = [new Template(remove), new Template(insert)];
  const [removed, inserted] = [new QuadBuffer(), new QuadBuffer()];
  for await (const batch of solutions) {
    for (const quad of await removal.fill(batch, terms)) removed.add(quad);
    for (const quad of await insertion.fill(batch, terms)) inserted.add(quad);
  }
  await transaction.changeBuffered({ remove: removed, insert: inserted });
}
