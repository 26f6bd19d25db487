/** What the status and `verify` say of an index in OpenSearch. */
import { Deadline } from '../../../../base/deadline.js';
import { messageOf, UnavailableError, UsageError } from '../../../../base/errors.js';
import type { DeliveryStatus } from '../../../../model/index-keeper.js';
import type { IndexNode } from '../../../../model/node-kind.js';
import type { Snapshot } from '../../../../store/snapshot.js';
import { OpenSearchEngine } from '../open-search-engine.js';

const MILLISECONDS_FOR_STATUS = 2000;

/** @param lastProblem What the background delivery met, if this thread has one. */
export async function deliveryStatus(
  index: IndexNode,
  snapshot: Snapshot,
  lastProblem?: string,
): Promise<DeliveryStatus | undefined> {
  const link = OpenSearchEngine.of(index)?.link;
  if (!link) return undefined;
  const outbox = link.outboxIn(snapshot);
  try {
    const remote = link.remoteIndex(outbox, snapshot, new Deadline({ timeoutMs: MILLISECONDS_FOR_STATUS }));
    const marker = outbox.state.last > 0 ? await remote.marker() : undefined;
    const pending = await outbox.countAfter(marker?.progress.reached ?? 0);
    return { pending, problem: pending > 0 ? lastProblem : undefined };
  } catch (error) {
    const isClear = error instanceof UnavailableError || error instanceof UsageError;
    const problem = isClear ? error.message : `OpenSearch at ${link.url} does not answer: ${messageOf(error)}`;
    return { pending: await outbox.countAfter(outbox.state.trimmed), problem };
  }
}

export async function* remoteFaults(index: IndexNode, snapshot: Snapshot, deadline: Deadline): AsyncGenerator<string> {
  try {
    const damage = await OpenSearchEngine.of(index)?.link.findDamage(snapshot, deadline);
    if (damage) yield `${damage.index} in OpenSearch has other documents than the store; a reindex replaces it`;
  } catch (error) {
    if (!(error instanceof UnavailableError || error instanceof UsageError)) throw error;
    yield `its documents could not be checked: ${error.message}`;
  }
}
