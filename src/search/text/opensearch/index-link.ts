/** Ties one index node of one repository to its index in OpenSearch. */
import type { Deadline } from '../../../base/deadline.js';
import { sleep } from '../../../base/event-loop.js';
import type { Surroundings } from '../../../model/node-kind.js';
import type { Snapshot } from '../../../store/snapshot.js';
import type { TextIndex } from '../text-settings.js';
import { Cluster } from './cluster.js';
import { Delivery, type DeliverySource, ForeignIndexError } from './delivery.js';
import { Outbox } from './outbox.js';
import { RemoteIndex } from './remote-index.js';
import { type Footing, SnapshotSearch } from './snapshot-search.js';

const MILLISECONDS_FOR_NEW_NAME = 3000;
const MILLISECONDS_PER_POLL = 100;

export class IndexLink {
  constructor(
    readonly url: string,
    readonly node: TextIndex,
    private readonly surroundings: Surroundings,
  ) {}

  outboxIn(snapshot: Snapshot): Outbox {
    return new Outbox(snapshot.section(this.node.sectionName));
  }

  /** `snapshot` names the store, and so must be a recent one. */
  remoteIndex({ state }: Outbox, snapshot: Snapshot, deadline: Deadline): RemoteIndex {
    return new RemoteIndex(new Cluster(this.url, this.surroundings.remote, snapshot, deadline), state.generation);
  }

  delivery(index: RemoteIndex, { state }: Outbox, source: Partial<DeliverySource> = {}): Delivery {
    const { sectionName, settings } = this.node;
    const { readLatest } = this.surroundings;
    return new Delivery(index, state.generation, { sectionName, analyzer: settings.analyzer, readLatest, ...source });
  }

  /** Waits until the index has all the committed changes of this outbox. Nothing if there are no committed documents. */
  async footingOf(outbox: Outbox, deadline: Deadline): Promise<Footing | undefined> {
    // A writer that has just opened a restored store is about to give it another name.
    const end = performance.now() + MILLISECONDS_FOR_NEW_NAME;
    for (;;) {
      try {
        return await this.#reach(outbox, deadline);
      } catch (error) {
        if (!(error instanceof ForeignIndexError) || performance.now() > end) throw error;
        await sleep(MILLISECONDS_PER_POLL);
      }
    }
  }

  async #reach(outbox: Outbox, deadline: Deadline): Promise<Footing | undefined> {
    if (outbox.trees.documents.size === 0) return undefined;
    const wanted = await this.surroundings.readLatest(async (snapshot) => {
      const latest = this.outboxIn(snapshot);
      if (latest.state.last === 0 && outbox.state.trimmed === 0) return undefined;
      const isReplaced = latest.state.generation !== outbox.state.generation;
      const change = isReplaced ? outbox.state.last : await outbox.lastSharedWith(latest);
      return { change, index: this.remoteIndex(outbox, snapshot, deadline) };
    });
    if (!wanted) return undefined;

    const { cluster } = wanted.index;
    const marker = await this.delivery(wanted.index, outbox).reach(wanted.change);
    if (!marker) throw cluster.unavailable('no longer has the index that this query reads; send the query again');
    return { cluster, index: marker.index, change: Math.min(wanted.change, marker.progress.reached) };
  }

  /** Whether the index has just this snapshot's documents, each in its version. It gives the footing if not. */
  async findDamage(snapshot: Snapshot, deadline: Deadline): Promise<Footing | undefined> {
    const outbox = this.outboxIn(snapshot);
    const footing = await this.footingOf(outbox, deadline);
    if (!footing) return undefined;
    const search = new SnapshotSearch(outbox, this.node.settings, { snapshot, deadline });
    return (await search.hits(footing, { kind: 'everything' }, { limit: Infinity })) ? undefined : footing;
  }

  /** Goes by the latest version, since an old snapshot may miss tombstones that a sound index has dropped. */
  async dropIfDamaged(deadline: Deadline): Promise<void> {
    const damaged = await this.surroundings.readLatest((snapshot) => this.findDamage(snapshot, deadline));
    await damaged?.cluster.deleteIndex(damaged.index);
  }
}
