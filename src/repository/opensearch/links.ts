/** The parts that index builds, the status and `verify` have in the indexes that live in OpenSearch. */
import type { Model } from '../../model/model.js';
import type { IndexNode } from '../../model/node-kind.js';
import { messageOf, UnavailableError, UsageError } from '../../rdf/errors.js';
import { accessTo, type Owner, OWNER_SECTION, ownerIn } from '../../search/text/opensearch/cluster.js';
import type { IndexLink } from '../../search/text/opensearch/index-link.js';
import { OpenSearchEngine } from '../../search/text/opensearch/open-search-engine.js';
import { randomName } from '../../search/text/opensearch/random-names.js';
import type { RemoteAccess } from '../../sparql/remote/remote-access.js';
import { Deadline } from '../../store/deadline.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Store } from '../../store/store.js';
import { storedIndexes } from '../live-model/stored-model.js';

const MILLISECONDS_FOR_STATUS = 2000;

export interface DeliveryStatus {
  /** Documents that OpenSearch has yet to get. If it cannot be asked, those that are not known to have arrived. */
  readonly pending: number;
  readonly problem?: string;
}

export function linksOf(model: Pick<Model, 'indexes'>): IndexLink[] {
  return storedIndexes(model).flatMap((index) => OpenSearchEngine.of(index)?.link ?? []);
}

/** Why the operator's rules keep this index from working, if they do. Nothing is sent. */
export function refusalOf(index: IndexNode, remote: RemoteAccess): string | undefined {
  const engine = OpenSearchEngine.of(index);
  try {
    if (engine) accessTo(engine.url, remote);
    return undefined;
  } catch (error) {
    if (error instanceof UsageError) return error.message;
    throw error;
  }
}

/** Before a build. The clusters are noted first, so that whatever it leaves in them is found again. */
export async function admitClusters(indexes: readonly IndexNode[], store: Store, remote: RemoteAccess): Promise<void> {
  for (const index of indexes) {
    const refusal = refusalOf(index, remote);
    if (refusal) throw new UsageError(refusal, { place: index.place });
  }
  const urls = linksOf({ indexes }).map(({ url }) => url);
  if (urls.length > 0)
    await changeOwner(store, (owner) => ({ ...owner, urls: [...new Set([...owner.urls, ...urls])] }));
}

/** Leaves the indexes under the old name alone, since another store may be using them. */
export function takeNewName(store: Store): Promise<void> {
  return changeOwner(store, (owner) => ({ ...owner, id: randomName() }));
}

export function changeOwner(store: Store, change: (owner: Owner) => Owner): Promise<void> {
  return store.write(
    (transaction) => {
      const { snapshot } = transaction;
      const owner = change(ownerIn(snapshot) ?? { id: randomName(), urls: [] });
      transaction.setSection(OWNER_SECTION, snapshot.emptySection().withData(owner));
    },
    { isRepeatable: true },
  );
}

/** Fills the indexes of sections that have been built but are not in force yet. */
export async function deliverAside(indexes: readonly IndexNode[], built: Snapshot, deadline: Deadline): Promise<void> {
  for (const link of linksOf({ indexes })) {
    const outbox = link.outboxIn(built);
    if (outbox.state.last === 0) continue;
    const index = link.remoteIndex(outbox, built, deadline);
    await link.delivery(index, outbox, { readLatest: (work) => work(built) }).reach(outbox.state.last);
  }
}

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
