/** Deletes from OpenSearch what a store no longer needs, and keeps an alias on each index in force. */
import type { Deadline } from '../../../../base/deadline.js';
import type { KeeperContext } from '../../../../model/index-keeper.js';
import type { Snapshot } from '../../../../store/snapshot.js';
import { Cluster, ownerIn } from '../cluster.js';
import type { IndexLink } from '../index-link.js';
import type { Marker, RemoteIndex } from '../remote-index.js';
import { linksOf } from './links.js';
import { changeOwner } from './owner.js';

/** Queries that began before a swap still read the index that it replaced. */
const MILLISECONDS_OF_GRACE = 25_000;
const MILLISECONDS_BETWEEN_TIDYINGS = 600_000;
const AGE_OF_DROPPED_TOMBSTONES = '1h';

export class Housekeeper {
  #dueAt = Infinity;
  /** By alias, the index that it is known to name. */
  readonly #aliased = new Map<string, string>();

  constructor(private readonly context: KeeperContext) {}

  expectLeftovers(): void {
    this.#dueAt = performance.now() + MILLISECONDS_OF_GRACE;
  }

  /** One step, so the alias always names one whole index. */
  async pointAlias({ node }: IndexLink, { cluster }: RemoteIndex, { index }: Marker): Promise<void> {
    const alias = `${cluster.prefix}-current-${node.sectionName.slice(-8)}`;
    if (this.#aliased.get(alias) === index) return;
    const named = await cluster.attempt<object>({ method: 'GET', path: `/_alias/${alias}` }, [404]);
    const others = Object.keys(named ?? {}).filter((other) => other !== index);
    const actions = [...others.map((other) => ({ remove: { index: other, alias } })), { add: { index, alias } }];
    await cluster.send({ method: 'POST', path: '/_aliases', body: { actions } });
    this.#aliased.set(alias, index);
  }

  /** It may wait for a long build, and deliveries must not. What it fails to delete is found the next time. */
  tidyInBackground(deadline: Deadline): void {
    if (performance.now() < this.#dueAt) return;
    this.#dueAt = performance.now() + MILLISECONDS_BETWEEN_TIDYINGS;
    this.tidy(deadline).catch(() => undefined);
  }

  /** It takes the builds' turn, since an index that is being built is not in force either. */
  tidy(deadline: Deadline): Promise<void> {
    const tidyAll = () =>
      this.context.store.read(async (snapshot) => {
        const links = linksOf(await this.context.indexesIn(snapshot));
        await this.#keepOnly(links, snapshot, deadline);
      });
    return this.context.inBuildTurn(deadline, tidyAll);
  }

  deleteAll(deadline: Deadline): Promise<void> {
    return this.context.store.read((snapshot) => this.#keepOnly([], snapshot, deadline));
  }

  async #keepOnly(links: readonly IndexLink[], snapshot: Snapshot, deadline: Deadline): Promise<void> {
    const tidyCluster = async (url: string) => {
      const cluster = new Cluster(url, this.context.remote, snapshot, deadline);
      const own = links.filter((link) => link.url === url && link.outboxIn(snapshot).state.last > 0);
      const kept = own.map((link) => link.remoteIndex(link.outboxIn(snapshot), snapshot, deadline));
      type Listing = Record<string, { aliases: object }>;
      const listing = await cluster.send<Listing>({ method: 'GET', path: `/${cluster.prefix}-*/_alias` });
      for (const [name, { aliases }] of Object.entries(listing)) {
        const isKept = kept.some(({ alias }) => alias in aliases);
        if (!isKept && name.startsWith(`${cluster.prefix}-`)) await cluster.deleteIndex(name);
      }
      for (const index of kept) await index.dropTombstones(AGE_OF_DROPPED_TOMBSTONES);
      if (links.some((link) => link.url === url)) return;
      await changeOwner(this.context.store, (owner) => ({
        ...owner,
        urls: owner.urls.filter((other) => other !== url),
      }));
    };
    // A cluster that has been shut down for good must not keep the others from being tidied.
    await Promise.allSettled((ownerIn(snapshot)?.urls ?? []).map(tidyCluster));
  }
}
