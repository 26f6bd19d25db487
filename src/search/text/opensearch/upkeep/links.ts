/** Finds a model's indexes that live in OpenSearch, and does their part of an index build. */
import type { Deadline } from '../../../../base/deadline.js';
import { UsageError } from '../../../../base/errors.js';
import type { KeeperContext } from '../../../../model/index-keeper.js';
import type { IndexNode } from '../../../../model/node-kind.js';
import type { RemoteAccess } from '../../../../sparql/remote/remote-access.js';
import type { Snapshot } from '../../../../store/snapshot.js';
import { accessTo } from '../cluster.js';
import type { IndexLink } from '../index-link.js';
import { OpenSearchEngine } from '../open-search-engine.js';
import { changeOwner } from './owner.js';

export function linksOf(indexes: readonly IndexNode[]): IndexLink[] {
  return indexes.flatMap((index) => OpenSearchEngine.of(index)?.link ?? []);
}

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
export async function admitClusters(indexes: readonly IndexNode[], { store, remote }: KeeperContext): Promise<void> {
  for (const index of indexes) {
    const refusal = refusalOf(index, remote);
    if (refusal) throw new UsageError(refusal, { place: index.place });
  }
  const urls = linksOf(indexes).map(({ url }) => url);
  if (urls.length === 0) return;
  // The build of an empty store sends nothing, so only the first search would miss the driver.
  await accessTo(urls[0], remote).loadDriver();
  await changeOwner(store, (owner) => ({ ...owner, urls: [...new Set([...owner.urls, ...urls])] }));
}

/** Fills the indexes of sections that have been built but are not in force yet. */
export async function deliverAside(indexes: readonly IndexNode[], built: Snapshot, deadline: Deadline): Promise<void> {
  for (const link of linksOf(indexes)) {
    const outbox = link.outboxIn(built);
    if (outbox.state.last === 0) continue;
    const index = link.remoteIndex(outbox, built, deadline);
    await link.delivery(index, outbox, { readLatest: (work) => work(built) }).reach(outbox.state.last);
  }
}
