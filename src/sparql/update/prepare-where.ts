import { QueryError } from '../../base/errors.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { UpdateOperation } from '../algebra/algebra.js';
import { UNIT_BATCH } from '../batch.js';
import { Evaluation, type EvaluationOptions, type PreparedPattern } from '../evaluation.js';
import type { QueryContext } from '../extension.js';

/** Plans the WHERE of a DELETE or INSERT, on the dataset that the request, USING or WITH gives it. */
export async function prepareWhere(
  operation: Extract<UpdateOperation, { kind: 'modify' }>,
  snapshot: Snapshot,
  options: EvaluationOptions,
): Promise<{ prepared: PreparedPattern; context: QueryContext }> {
  // SPARQL 1.1 Protocol §2.2.3
  if (options.dataset && (operation.dataset || operation.withGraph)) {
    throw new QueryError('the update has USING or WITH, so its request cannot name a dataset as well');
  }
  const clause = options.dataset ?? operation.dataset;
  const evaluation = new Evaluation(snapshot, { ...options, dataset: clause });
  let dataset = await evaluation.dataset();
  if (operation.withGraph && !clause) {
    dataset = { defaultGraphs: { kind: 'some', graphs: [await evaluation.terms.idOf(operation.withGraph)] } };
  }
  const prepared = await evaluation.prepare(operation.pattern, UNIT_BATCH, dataset);
  return { prepared, context: evaluation };
}
