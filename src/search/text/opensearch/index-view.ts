/** A point in time of an index: all its pages and counts are of one state, whatever is delivered meanwhile. */
import { Deadline } from '../../../base/deadline.js';
import type { Json } from '../../../storage/section.js';
import type { Cluster } from './cluster.js';

const KEEP_ALIVE = '2m';
/** A node keeps only 300 views open. So a search that is cancelled gets this long to learn of its own, and to close it. */
const MILLISECONDS_TO_CLEAN_UP = 1000;
const LARGEST_PAGE = 10_000;
const ORDER = ['_score', 'subject', 'graph', 'version'];

export type RemoteHit = readonly [score: number, subject: number, graph: number, version: number];

interface SearchAnswer {
  readonly timed_out: boolean;
  readonly _shards: { readonly total: number; readonly successful: number };
  readonly hits?: { readonly total?: { readonly value: number }; readonly hits?: readonly { sort: RemoteHit }[] };
}

export class IndexView {
  private constructor(
    private readonly cluster: Cluster,
    private readonly id: string,
  ) {}

  /** Nothing if the index has gone. */
  static async open(cluster: Cluster, index: string): Promise<IndexView | undefined> {
    const path = `/${index}/_search/point_in_time?keep_alive=${KEEP_ALIVE}&allow_partial_pit_creation=false`;
    cluster.deadline.check();
    try {
      const opened = await cluster.attempt<{ pit_id: string }>(
        { method: 'POST', path },
        [404],
        withGrace(cluster.deadline),
      );
      return opened && new IndexView(cluster, opened.pit_id);
    } catch (error) {
      // The search's own deadline knows whether it was cancelled or ran out of time.
      cluster.deadline.check();
      throw error;
    }
  }

  async count(query: Json): Promise<number> {
    return (await this.#search({ query, size: 0, track_total_hits: true })).hits?.total?.value ?? 0;
  }

  /** Best first. */
  async *hits(query: Json, limit: number): AsyncGenerator<RemoteHit> {
    let after: RemoteHit | undefined;
    for (let left = limit; left > 0; left -= LARGEST_PAGE) {
      const size = Math.min(left, LARGEST_PAGE);
      const page = { query, size, sort: ORDER, search_after: after, track_total_hits: false, stored_fields: '_none_' };
      const hits = (await this.#search(page)).hits?.hits ?? [];
      for (const { sort } of hits) yield sort;
      if (hits.length < size) return;
      after = hits[size - 1].sort;
    }
  }

  /** One that cannot be closed expires. */
  async close(): Promise<void> {
    const request = { method: 'DELETE', path: '/_search/point_in_time', body: { pit_id: [this.id] } } as const;
    await this.cluster
      .attempt(request, [], new Deadline({ timeoutMs: MILLISECONDS_TO_CLEAN_UP }))
      .catch(() => undefined);
  }

  async #search(search: Readonly<Record<string, Json | undefined>>): Promise<SearchAnswer> {
    const body = { ...search, pit: { id: this.id, keep_alive: KEEP_ALIVE } };
    const answer = await this.cluster.send<SearchAnswer>({ method: 'POST', path: '/_search', body });
    const { total, successful } = answer._shards;
    if (answer.timed_out || successful < total) throw this.cluster.unavailable('gives only a part of the hits');
    return answer;
  }
}

function withGrace(deadline: Deadline): Deadline {
  let endedAt: number | undefined;
  const signal = {
    get aborted() {
      try {
        deadline.check();
        return false;
      } catch {
        endedAt ??= performance.now();
        return performance.now() > endedAt + MILLISECONDS_TO_CLEAN_UP;
      }
    },
  };
  return new Deadline({ signal });
}
