/** Plans a query or an update for a recorder, and runs it if that measures. Nothing is written. */
import type { Snapshot } from '../../store/snapshot.js';
import type { Query, Update, UpdateOperation } from '../algebra/algebra.js';
import { evaluateQuery, evaluationOf, isWhole } from '../evaluate-query.js';
import type { EvaluationOptions } from '../evaluation.js';
import { prepareWhere } from '../update/prepare-where.js';

const UNCHANGED_DATA =
  'each WHERE is explained on the data as it is now, without the changes of the operations before it';

/** What to call each plan of the request. */
export function planRoles(request: Query | Update): string[] {
  if (request.form !== 'update') return [request.form.toUpperCase()];
  const { operations } = request;
  const roleAt = (index: number) => (operations.length === 1 ? 'WHERE' : `WHERE of operation ${index + 1}`);
  return operations.flatMap(({ kind }, index) => (kind === 'modify' ? [roleAt(index)] : []));
}

export async function explainRequest(
  request: Query | Update,
  snapshot: Snapshot,
  options: EvaluationOptions,
): Promise<void> {
  if (request.form === 'update') return explainUpdate(request.operations, snapshot, options);
  if (options.recorder?.meters) {
    const answer = await evaluateQuery(request, snapshot, options);
    if (answer.form !== 'ask' && !isWhole(answer)) await drain(answer.batches);
  } else {
    await evaluationOf(request, snapshot, options).prepare(request.pattern);
  }
}

async function explainUpdate(
  operations: readonly UpdateOperation[],
  snapshot: Snapshot,
  options: EvaluationOptions,
): Promise<void> {
  for (const [index, operation] of operations.entries()) {
    if (operation.kind !== 'modify') continue;
    if (index > 0) options.warn?.(UNCHANGED_DATA);
    const { prepared } = await prepareWhere(operation, snapshot, options);
    if (options.recorder?.meters) await drain(prepared.run());
  }
}

async function drain(batches: AsyncIterable<unknown>): Promise<void> {
  const iterator = batches[Symbol.asyncIterator]();
  while (!(await iterator.next()).done);
}
