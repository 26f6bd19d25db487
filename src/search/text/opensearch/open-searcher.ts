import { QueryError } from '../../../base/errors.js';
import { builtinEngine } from '../builtin/builtin-engine.js';
import type { TextQuery } from '../query/text-query.js';
import type {
  EngineSettings,
  Hits,
  MarkedStatement,
  SearchContext,
  SearchOptions,
  TextSearcher,
} from '../text-engine.js';
import type { IndexLink } from './index-link.js';
import { indexLocally } from './local-documents.js';
import type { Outbox } from './outbox.js';
import { type Footing, type Hit, SnapshotSearch } from './snapshot-search.js';
import { translateQuery } from './translate-query.js';

/** An index that fails the first two is built anew for the third. */
const ATTEMPTS = 3;

/** Answers the searches of one snapshot. */
export class OpenSearcher implements TextSearcher {
  #footing: Promise<Footing | undefined> | undefined;
  readonly #given = new WeakMap<TextQuery, { subjects: SearchOptions['subjects']; hits: readonly Hit[] }>();

  constructor(
    private readonly link: IndexLink,
    private readonly outbox: Outbox,
    private readonly settings: EngineSettings,
    private readonly context: SearchContext,
  ) {}

  async estimate(query: TextQuery): Promise<number> {
    const { size } = this.outbox.trees.documents;
    const footing = await this.#findFooting();
    if (!footing) return size;
    const body = { query: await translateQuery(query, this.settings, this.context.snapshot) };
    const request = { method: 'POST', path: `/${footing.index}/_count`, body } as const;
    // The search itself reports a query that is refused, and repairs an index that has gone.
    const answer = await footing.cluster.attempt<{ count: number }>(request, [400, 404, 500]);
    return Math.min(size, Math.max(1, answer?.count ?? size));
  }

  async search(query: TextQuery, options: SearchOptions): Promise<Hits> {
    for (let attempt = 1; ; attempt++) {
      const footing = await this.#findFooting();
      if (!footing) return (await this.#locally([[]])).search(query, options);
      const hits = await new SnapshotSearch(this.outbox, this.settings, this.context).hits(footing, query, options);
      if (hits) return asColumns(this.#ranked(hits, query, options));
      if (attempt === ATTEMPTS) {
        throw footing.cluster.unavailable('does not have the documents that this query reads; send the query again');
      }
      if (attempt === ATTEMPTS - 1) await this.link.dropIfDamaged(this.context.deadline);
      this.#footing = undefined;
    }
  }

  async mark(query: TextQuery, subjects: Uint32Array): Promise<MarkedStatement[]> {
    return (await this.#locally(Array.from(subjects, (subject) => [subject]))).mark(query, subjects);
  }

  searchStatements(): Promise<never> {
    return refuse('pf:textMatch and text:query');
  }

  recordCandidates(): Promise<never> {
    return refuse("QLever's searches of literals");
  }

  #findFooting(): Promise<Footing | undefined> {
    return (this.#footing ??= this.link.footingOf(this.outbox, this.context.deadline));
  }

  async #locally(keys: readonly (readonly number[])[]): Promise<TextSearcher> {
    const section = await indexLocally(keys, this.outbox, this.settings, this.context);
    return builtinEngine.open(this.settings, section, this.context);
  }

  /** A delivery between two searches shifts the scores a little. Even so, a wider one must start with the same hits. */
  #ranked(hits: Hit[], query: TextQuery, { subjects, limit }: SearchOptions): Hit[] {
    const given = this.#given.get(query);
    const earlier = given && given.subjects === subjects ? given.hits : [];
    const keyOf = ({ subject, graph }: Hit) => `${subject} ${graph}`;
    const known = new Set(earlier.map(keyOf));
    const ceiling = earlier.at(-1)?.score ?? Infinity;
    const more = hits
      .filter((hit) => !known.has(keyOf(hit)))
      .sort((left, right) => right.score - left.score || left.subject - right.subject || left.graph - right.graph)
      .map((hit) => (hit.score > ceiling ? { ...hit, score: ceiling } : hit));
    const ranked = earlier.concat(more).slice(0, limit);
    if (limit < Infinity) this.#given.set(query, { subjects, hits: ranked });
    return ranked;
  }
}

function asColumns(hits: readonly Hit[]): Hits {
  return {
    size: hits.length,
    subjects: Uint32Array.from(hits, ({ subject }) => subject),
    graphs: Uint32Array.from(hits, ({ graph }) => graph),
    scores: Float64Array.from(hits, ({ score }) => score),
  };
}

function refuse(forms: string): Promise<never> {
  return Promise.reject(
    new QueryError(`${forms} do not work on mdlc:openSearchEngine; use search:matches, or an index on another engine`),
  );
}
