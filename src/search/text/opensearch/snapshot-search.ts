/**
 * Answers for exactly one snapshot from an index that may be ahead of it, or lack its uncommitted changes. Both agree
 * up to some change. The documents that either has changed since are searched locally, and all others in OpenSearch.
 */
import type { Json } from '../../../storage/section.js';
import { Matcher } from '../builtin/score/matcher.js';
import { bestMatches } from '../builtin/top-k/best-matches.js';
import type { TextQuery } from '../query/text-query.js';
import type { EngineSettings, SearchContext, SearchOptions } from '../text-engine.js';
import type { Cluster } from './cluster.js';
import { documentId } from './documents.js';
import { IndexView } from './index-view.js';
import { indexLocally, ReaderWithRemoteStatistics } from './local-documents.js';
import type { DocumentKey, Outbox } from './outbox.js';
import { translateQuery } from './translate-query.js';

/** OpenSearch takes 65,536 values in one filter. */
const MOST_VALUES = 50_000;

export interface Hit {
  readonly subject: number;
  readonly graph: number;
  readonly score: number;
}

/** An index, and the last change that it shares with the snapshot. */
export interface Footing {
  readonly cluster: Cluster;
  readonly index: string;
  readonly change: number;
}

export class SnapshotSearch {
  constructor(
    private readonly outbox: Outbox,
    private readonly settings: EngineSettings,
    private readonly context: SearchContext,
  ) {}

  /** The best hits are among these. Nothing if the index does not hold what it has been sent. */
  async hits(footing: Footing, query: TextQuery, options: SearchOptions): Promise<Hit[] | undefined> {
    const translated = await translateQuery(query, this.settings, this.context.snapshot);
    const view = await IndexView.open(footing.cluster, footing.index);
    if (!view) return undefined;
    try {
      const pending = await this.#pendingAfter(footing);
      const shared: Json = {
        bool: {
          filter: [{ term: { live: true } }, { range: { version: { lte: footing.change } } }],
          must_not: { ids: { values: pending.map(documentId) } },
        },
      };
      const [count, local, remote] = await Promise.all([
        view.count(shared),
        this.#localDocuments(view, footing, pending),
        this.#remoteHits(view, translated, shared, options),
      ]);
      if (!remote || count + local.length !== this.outbox.trees.documents.size) return undefined;
      return local.length === 0 ? remote : remote.concat(await this.#localHits(local, query, options, footing));
    } finally {
      await view.close();
    }
  }

  async #localHits(
    documents: readonly DocumentKey[],
    query: TextQuery,
    options: SearchOptions,
    footing: Footing,
  ): Promise<Hit[]> {
    const section = await indexLocally(documents, this.outbox, this.settings, this.context);
    const reader = new ReaderWithRemoteStatistics(section, this.settings, this.context, footing);
    const { keys, scores } = await bestMatches(new Matcher(reader), query, options);
    return Array.from(scores, (score, row) => ({ subject: keys[0][row], graph: keys[1][row], score }));
  }

  async #pendingAfter({ cluster, change }: Footing): Promise<DocumentKey[]> {
    const pending: DocumentKey[] = [];
    for await (const [, ...key] of this.outbox.rowsAfter([change])) {
      if (pending.push(key) <= MOST_VALUES) continue;
      throw cluster.unavailable(`lacks over ${MOST_VALUES} documents that this search must see; commit them first`);
    }
    return pending;
  }

  /** Those of the snapshot's documents that the index has in another version, or not at all. */
  async #localDocuments(view: IndexView, footing: Footing, pending: readonly DocumentKey[]): Promise<DocumentKey[]> {
    const local = new Map<string, DocumentKey>();
    const add = async (key: DocumentKey) => {
      if ((await this.outbox.versionOf(key)) !== undefined) local.set(documentId(key), key);
      if (local.size <= 2 * MOST_VALUES) return;
      throw footing.cluster.unavailable('is too far ahead of the data that this query reads; send the query again');
    };
    for (const key of pending) await add(key);
    const newer = { range: { version: { gt: footing.change } } };
    for await (const [, subject, graph] of view.hits(newer, Infinity)) await add([subject, graph]);
    return [...local.values()];
  }

  async #remoteHits(view: IndexView, query: Json, shared: Json, options: SearchOptions): Promise<Hit[] | undefined> {
    const hits: Hit[] = [];
    for (const among of subjectFilters(options.subjects)) {
      const filtered = { bool: { must: query, filter: [shared, among] } };
      for await (const [score, subject, graph, version] of view.hits(filtered, options.limit)) {
        if (version !== (await this.outbox.versionOf([subject, graph]))) return undefined;
        hits.push({ subject, graph, score: Math.fround(score) });
      }
    }
    return hits;
  }
}

function* subjectFilters(subjects: Uint32Array | undefined): Generator<Json> {
  if (!subjects) {
    yield { match_all: {} };
    return;
  }
  for (let start = 0; start < subjects.length; start += MOST_VALUES) {
    yield { terms: { subject: [...subjects.subarray(start, start + MOST_VALUES)] } };
  }
}
