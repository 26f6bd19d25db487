import { StorageError } from '../rdf/errors.js';
import { evaluateQuery } from '../sparql/evaluate-query.js';
import { Deadline } from '../store/deadline.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Store } from '../store/store.js';
import { EMPTY_DEFAULT_GRAPH, readsEmptyDefaultGraph } from './default-graph-warning.js';
import { type Dump, type DumpOptions, startDump } from './dump.js';
import { LeasedStream } from './leased-stream.js';
import type { Models } from './models.js';
import { QueryLease } from './query-lease.js';
import { QueryResult } from './query-result.js';
import { evaluationOptions, parseQuery, type RequestOptions } from './requests.js';
import { defaultPrefixes } from './stored-prefixes.js';

/** Runs queries and dumps, and knows which still hold a snapshot. */
export class Queries {
  readonly #open = new Set<QueryLease>();
  #isStopped = false;

  constructor(
    private readonly store: Store,
    private readonly models: Models,
  ) {}

  /** Resolves once the first rows are known, so that most errors and warnings come before any output. */
  run(text: string, options: RequestOptions): Promise<QueryResult> {
    return this.#withLease(options, (snapshot, lease) => this.#answer(text, snapshot, lease, options));
  }

  /** The model's time limit is for queries, and does not hold here. */
  dump(options: DumpOptions): Promise<Dump> {
    return this.#withLease(options, async (snapshot, lease) => {
      const { timeoutMs = 0 } = options;
      lease.expireAfter(timeoutMs);
      const deadline = new Deadline({ timeoutMs, signal: lease });
      return startDump(snapshot, options, { lease, deadline, prefixes: await defaultPrefixes(snapshot) });
    });
  }

  stop(): void {
    this.#isStopped = true;
    for (const lease of this.#open) lease.stop(new StorageError('the store is closed'));
  }

  /** Once `start` has succeeded, it is up to its result to end the lease. */
  async #withLease<Result>(
    options: RequestOptions,
    start: (snapshot: Snapshot, lease: QueryLease) => Promise<Result>,
  ): Promise<Result> {
    const { snapshot, release } = await this.store.lease();
    const lease = this.#track(release, options);
    try {
      return await start(snapshot, lease);
    } catch (error) {
      lease.end();
      throw lease.failure ?? error;
    }
  }

  #track(release: () => void, { signal }: RequestOptions): QueryLease {
    const lease: QueryLease = new QueryLease(() => {
      if (this.#open.delete(lease)) release();
    }, signal);
    this.#open.add(lease);
    if (this.#isStopped) this.stop();
    return lease;
  }

  async #answer(text: string, snapshot: Snapshot, lease: QueryLease, options: RequestOptions): Promise<QueryResult> {
    const defaults = await defaultPrefixes(snapshot);
    const query = parseQuery(text, options, { prefixes: defaults, aggregates: this.models.registry.aggregates });
    // The query's own come first, to be chosen where two name one namespace.
    const prefixes = { ...query.prefixes, ...defaults, ...query.prefixes };
    const active = await this.models.of(snapshot);
    const timeoutMs = options.timeoutMs ?? active.model.settings.timeoutQuery * 1000;
    const deadline = new Deadline({ timeoutMs, signal: lease });
    deadline.check();
    lease.expireAfter(timeoutMs);

    const warnings: string[] = [];
    const evaluation = evaluationOptions(query, options, active, { deadline, warnings });
    const explainEmptyAnswer = () => {
      if (readsEmptyDefaultGraph(query, snapshot, evaluation)) warnings.push(EMPTY_DEFAULT_GRAPH);
    };

    const answer = await evaluateQuery(query, snapshot, evaluation);
    if (answer.form === 'ask') {
      lease.end();
      if (!answer.value) explainEmptyAnswer();
      return new QueryResult(answer, prefixes, warnings, () => Promise.resolve());
    }
    const start = async <Item>(source: AsyncIterable<Item>, sizeOf: (batch: Item) => number) => {
      const stream = new LeasedStream(source, lease);
      if (!(await stream.start((batch) => sizeOf(batch) > 0))) explainEmptyAnswer();
      return stream;
    };
    if (answer.form === 'select') {
      const batches = await start(answer.batches, ({ size }) => size);
      return new QueryResult({ ...answer, batches }, prefixes, warnings, batches.close.bind(batches));
    }
    const batches = await start(answer.batches, ({ length }) => length);
    return new QueryResult({ ...answer, batches }, prefixes, warnings, batches.close.bind(batches));
  }
}
