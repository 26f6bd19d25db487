/** DELETE and INSERT, with a pattern (SPARQL 1.1 Update §3.1.3). */
import type { QuadRows } from '../../store/quads/quad-orders.js';
import { unionOf } from '../../store/quads/quad-rows.js';
import { changesInOrder } from '../../store/write/changes-in-order.js';
import { QuadBuffer } from '../../store/write/quad-buffer.js';
import type { Change, Transaction } from '../../store/write/transaction.js';
import type { QuadPattern, UpdateOperation } from '../algebra/algebra.js';
import { Template } from '../answers/template.js';
import type { Batches } from '../batch.js';
import type { EvaluationOptions } from '../evaluation.js';
import type { QueryContext } from '../extension.js';
import { prepareWhere } from './prepare-where.js';

export async function modify(
  operation: Extract<UpdateOperation, { kind: 'modify' }>,
  transaction: Transaction,
  options: EvaluationOptions,
): Promise<void> {
  const { prepared, context } = await prepareWhere(operation, transaction.snapshot, options);
  await applyTemplates(operation, prepared.run(), context, transaction);
}

/** Four ids, and as much again for the copies that are not yet collected. */
const BYTES_PER_WAITING_QUAD = 32;

interface Templates {
  readonly remove?: readonly QuadPattern[];
  readonly insert?: readonly QuadPattern[];
}

/** The solutions are those of the version before the operation, and a quad that is both removed and inserted stays. */
async function applyTemplates(
  templates: Templates,
  solutions: Batches,
  context: QueryContext,
  transaction: Transaction,
): Promise<void> {
  const steps = filledSteps(templates, solutions, context, transaction);
  if (templates.remove?.length && templates.insert?.length) return replaceQuads(steps, transaction, context);
  await transaction.whileReading(async () => {
    for await (const step of steps) await transaction.changeBuffered(step);
  });
}

async function* filledSteps(
  { remove = [], insert = [] }: Templates,
  solutions: Batches,
  context: QueryContext,
  transaction: Transaction,
): AsyncGenerator<Change<QuadBuffer>> {
  const [removal, insertion] = [new Template(remove), new Template(insert)];
  const { terms } = context;
  let step = { remove: new QuadBuffer(), insert: new QuadBuffer() };
  for await (const batch of new Template([...remove, ...insert]).pieces(solutions, context)) {
    for (const quad of await removal.fill(batch, terms)) step.remove.add(quad);
    for (const quad of await insertion.fill(batch, terms)) step.insert.add(quad);
    if (!transaction.isFull(step.remove) && !transaction.isFull(step.insert)) continue;
    yield step;
    step = { remove: new QuadBuffer(), insert: new QuadBuffer() };
  }
  yield step;
}

/** The last solution may remove what the first inserts, so all quads wait, as four ids each, until it is found. */
async function replaceQuads(
  steps: AsyncIterable<Change<QuadBuffer>>,
  transaction: Transaction,
  { memory }: QueryContext,
): Promise<void> {
  const held = memory.hold('the quads that wait to be deleted and inserted');
  const found: Change<QuadRows>[] = [];
  for await (const step of steps) {
    // New terms stay in memory until the first change is made.
    held.add((step.remove.size + step.insert.size) * BYTES_PER_WAITING_QUAD + step.insert.termBytes);
    const { remove, insert } = await transaction.withIds(step);
    await transaction.deadline.pause();
    found.push({ remove: unionOf([remove]), insert: unionOf([insert]) });
  }
  const changes = found.length === 1 ? found : changesInOrder(found, transaction.quadsPerStep);
  for (const change of changes) await transaction.change(change);
}
