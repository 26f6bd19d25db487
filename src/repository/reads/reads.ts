import { StorageError, QueryError, TimeoutError } from '../../base/errors.js';
import { pastLimit } from '../../base/limits.js';
import type { Quad } from '../../rdf/terms.js';
import type { Pattern, Query, Update } from '../../sparql/algebra/algebra.js';
import { evaluateQuery, isWhole } from '../../sparql/evaluate-query.js';
import type { EvaluationOptions } from '../../sparql/evaluation.js';
import { explainRequest, planRoles } from '../../sparql/explain/explain-request.js';
import type { Explanation } from '../../sparql/explain/explanation.js';
import { PlanRecorder } from '../../sparql/explain/plan-recorder.js';
import { readSource } from '../../sparql/syntax/escapes.js';
import { formatSparql } from '../../sparql/syntax/format-sparql.js';
import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { SnapshotLease } from '../../store/store.js';
import { EMPTY_DEFAULT_GRAPH, readsEmptyDefaultGraph } from '../requests/default-graph-warning.js';
import { type Dump, type DumpOptions, startDump } from './dump.js';
import { countQuads, findQuads } from '../quads/find-quads.js';
import type { QuadPattern } from '../quads/given-quads.js';
import { LeasedStream } from '../results/leased-stream.js';
import type { ActiveModel, Models } from '../live-model/models.js';
import { ParsedQueries, type ParsedRequest, prefixesOf } from '../requests/parsed-queries.js';
import { OpenLeases, QueryLease } from '../results/query-lease.js';
import { QueryResult } from '../results/query-result.js';
import { WholeAnswer } from '../results/whole-answer.js';
import { evaluationOptions, type ParseDefaults, parseRequest, type RequestOptions } from '../requests/request.js';
import { defaultPrefixes } from '../prefixes/stored-prefixes.js';
import type { DataCounts } from '../void/data-counts.js';
import type { Service } from '../void/describe-service.js';
import { Descriptions } from '../void/descriptions.js';
import type { Caller } from '../void/remembered.js';
import { DESCRIPTION_PREFIXES } from '../void/vocabulary.js';

interface ServiceOption {
  /** The server that publishes the repository. The IRIs of the VoID description are then made from its address. */
  readonly service?: Service;
}

export interface VoidOptions extends ServiceOption, DeadlineOptions, Pick<RequestOptions, 'unionDefaultGraph'> {}

export interface QueryOptions extends RequestOptions, ServiceOption {
  /** Counts the rows and the time of each step, for the result's `explanation()`. */
  readonly measure?: boolean;
}

export interface ExplainOptions extends RequestOptions, ServiceOption {
  /** Runs the plan too, for real rows and times. The answer is dropped. */
  readonly analyze?: boolean;
}

/** Is filled in by a run, to tell what the query reads. */
export interface QueryProbe {
  query?: Query;
  evaluation?: EvaluationOptions;
  /** The query's pattern once the extensions have had their say. */
  rewritten?: Pattern;
  /** Whether it could read the VoID description. */
  readsDescription?: boolean;
}

/** Runs queries and dumps, and knows which still hold a snapshot. */
export class Queries {
  readonly #open = new OpenLeases();
  readonly #parsed = new ParsedQueries();
  readonly #descriptions = new Descriptions();
  /** Why no more can be started. */
  #refusal: Error | undefined;

  constructor(
    private readonly store: { lease(): Promise<Omit<SnapshotLease, 'version'>> },
    private readonly models: Models,
  ) {}

  /** Resolves once the first rows are known, so that most errors and warnings come before any output. */
  run(text: string, options: QueryOptions): Promise<QueryResult> {
    return this.#withLease(options, (snapshot, lease) => this.#answer(text, snapshot, lease, options));
  }

  /** Like `run`, on a given version. It releases that. */
  runProbed(text: string, options: QueryOptions, at: SnapshotLease, probe: QueryProbe): Promise<QueryResult> {
    return this.#withLease(options, (snapshot, lease) => this.#answer(text, snapshot, lease, options, probe), at);
  }

  explain(text: string, options: ExplainOptions): Promise<Explanation> {
    return this.#withLease(options, (snapshot, lease) => this.#explain(text, snapshot, lease, options));
  }

  format(text: string, options: RequestOptions): Promise<string> {
    return this.#withLease(options, async (snapshot, lease) => {
      const { checkDeadline } = await this.#beginAny(text, snapshot, lease, options);
      const formatted = formatSparql(readSource(text, options.file, this.models.limits), checkDeadline);
      lease.end();
      return formatted;
    });
  }

  /** The model's time limit is for queries, and does not hold here. */
  dump(options: DumpOptions): Promise<Dump> {
    return this.#withLease(options, async (snapshot, lease) => {
      const { timeoutMs = 0 } = options;
      lease.expireAfter(timeoutMs);
      const deadline = new Deadline({ timeoutMs, signal: lease });
      const prefixes = await defaultPrefixes(snapshot);
      return startDump(snapshot, options, { lease, deadline, prefixes, limits: this.models.limits });
    });
  }

  match(pattern: QuadPattern, { timeoutMs = 0, signal }: DeadlineOptions): Promise<AsyncIterator<Quad[]>> {
    return this.#withLease({ signal }, (snapshot, lease) => {
      lease.expireAfter(timeoutMs);
      const batches = findQuads(pattern, snapshot, new Deadline({ timeoutMs, signal: lease }));
      return Promise.resolve(new LeasedStream(batches, lease));
    });
  }

  countMatches(pattern: QuadPattern, { timeoutMs, signal }: DeadlineOptions): Promise<number> {
    return this.#withLease({ signal }, async (snapshot, lease) => {
      const count = await countQuads(pattern, snapshot, new Deadline({ timeoutMs, signal: lease }));
      lease.end();
      return count;
    });
  }

  counts(options: DeadlineOptions): Promise<DataCounts> {
    return this.#withLease(options, async (snapshot, lease) => {
      const active = await this.models.of(snapshot);
      const deadline = new Deadline({ timeoutMs: timeLimit(options, active), signal: lease });
      const counts = await this.#descriptions.counts(snapshot, callerOf(deadline, lease, active));
      lease.end();
      return counts;
    });
  }

  voidDescription(options: VoidOptions): Promise<QueryResult> {
    return this.#withLease(options, async (snapshot, lease) => {
      const active = await this.models.of(snapshot);
      const timeoutMs = timeLimit(options, active);
      lease.expireAfter(timeoutMs);
      const statements = this.#descriptions.statements(snapshot, {
        service: options.service,
        unionDefaultGraph: options.unionDefaultGraph ?? active.model.settings.unionDefaultGraph,
        caller: callerOf(new Deadline({ timeoutMs, signal: lease }), lease, active),
        limits: active.limits,
      });
      const prefixes = { ...DESCRIPTION_PREFIXES, ...(await defaultPrefixes(snapshot)), ...DESCRIPTION_PREFIXES };
      const batches = new LeasedStream(statements, lease);
      await batches.start(({ length }) => length > 0);
      return new QueryResult({ form: 'construct', batches }, prefixes, [], batches.close.bind(batches));
    });
  }

  stop(failure: Error = new StorageError('the store is closed')): void {
    this.#refusal = failure;
    this.#open.stopAll(failure);
  }

  /** Once `start` has succeeded, it is up to its result to end the lease. */
  async #withLease<Result>(
    options: RequestOptions,
    start: (snapshot: Snapshot, lease: QueryLease) => Promise<Result>,
    at?: SnapshotLease,
  ): Promise<Result> {
    const { snapshot, release } = at ?? (await this.store.lease());
    const lease = new QueryLease(this.#open, release, options.signal);
    if (this.#refusal) this.stop(this.#refusal);
    try {
      return await start(snapshot, lease);
    } catch (error) {
      lease.end();
      throw lease.failure ?? error;
    }
  }

  /** What a request needs before it is planned. Its time limit starts here. */
  async #begin<Request extends Query | Update>(
    parse: (defaults: ParseDefaults) => ParsedRequest<Request>,
    snapshot: Snapshot,
    lease: QueryLease,
    options: RequestOptions & ServiceOption,
  ) {
    const defaults = await defaultPrefixes(snapshot);
    const active = await this.models.of(snapshot);
    const { aggregates } = this.models.registry;
    const timeoutMs = timeLimit(options, active);
    const deadline = new Deadline({ timeoutMs, signal: lease });
    const checkDeadline = () => deadline.check();
    const { request, prefixes, plans } = parse({
      prefixes: defaults,
      aggregates,
      extensions: active.extensions,
      limits: active.limits,
      checkDeadline,
    });
    deadline.check();
    lease.expireAfter(timeoutMs);

    const warnings: string[] = [];
    const evaluation = evaluationOptions(request, options, active, { deadline, warnings, plans });
    const record = (measures: boolean) => new PlanRecorder({ roles: planRoles(request), prefixes, measures, warnings });
    const stored = { snapshot, evaluation };
    const asking = { service: options.service, caller: callerOf(deadline, lease, active) };
    // It may count the whole store, so only a request that is planned asks for it.
    const openView = () => this.#descriptions.viewFor(request, stored, asking, active.model.settings) ?? stored;
    return { request, prefixes, warnings, record, checkDeadline, openView };
  }

  #refuseIfLong(text: string, { file }: RequestOptions): void {
    const { limits } = this.models;
    if (text.length <= limits.queryLength) return;
    throw new QueryError(pastLimit('the query is too long', 'queryLength', limits), { place: { file } });
  }

  /** For a text that may be a query or an update. */
  #beginAny(text: string, snapshot: Snapshot, lease: QueryLease, options: RequestOptions) {
    this.#refuseIfLong(text, options);
    const parse = (defaults: ParseDefaults) => {
      const request = parseRequest(text, options, defaults);
      return { request, prefixes: prefixesOf(request, defaults.prefixes) };
    };
    return this.#begin(parse, snapshot, lease, options);
  }

  async #explain(text: string, snapshot: Snapshot, lease: QueryLease, options: ExplainOptions): Promise<Explanation> {
    const { request, warnings, openView, record } = await this.#beginAny(text, snapshot, lease, options);
    const view = await openView();
    const { evaluation } = view;
    if (request.form !== 'update' && readsEmptyDefaultGraph(request, snapshot, evaluation)) {
      warnings.push(EMPTY_DEFAULT_GRAPH);
    }
    const recorder = record(options.analyze ?? false);
    try {
      await explainRequest(request, view.snapshot, { ...evaluation, recorder });
    } catch (error) {
      // A query that is too slow is the one that most needs explaining.
      const cause = lease.failure ?? error;
      if (!(cause instanceof TimeoutError && options.analyze && recorder.hasPlan)) throw error;
      warnings.push(`${cause.message}, so the rows and times are only those until then`);
    }
    lease.end();
    return recorder.explanation();
  }

  async #answer(
    text: string,
    snapshot: Snapshot,
    lease: QueryLease,
    options: QueryOptions,
    probe?: QueryProbe,
  ): Promise<QueryResult> {
    this.#refuseIfLong(text, options);
    const parse = (defaults: ParseDefaults) => this.#parsed.parse(text, options, defaults);
    const { request: query, prefixes, warnings, openView, record } = await this.#begin(parse, snapshot, lease, options);
    const opening = openView();
    const view = await opening;
    const evaluation = probe ? probed(view.evaluation, query, probe) : view.evaluation;
    if (probe) probe.readsDescription = opening instanceof Promise;
    const recorder = options.measure ? record(true) : undefined;
    const run = { recorder, signal: options.signal };
    const explainEmptyAnswer = () => {
      if (readsEmptyDefaultGraph(query, snapshot, evaluation)) warnings.push(EMPTY_DEFAULT_GRAPH);
    };

    const answer = await evaluateQuery(query, view.snapshot, recorder ? { ...evaluation, recorder } : evaluation);
    if (answer.form === 'ask') {
      lease.end();
      if (!answer.value) explainEmptyAnswer();
      return new QueryResult(answer, prefixes, warnings, () => Promise.resolve(), run);
    }
    if (isWhole(answer)) {
      lease.end();
      if (answer.batches.length === 0) explainEmptyAnswer();
      const batches = new WholeAnswer(answer.batches);
      return new QueryResult({ ...answer, batches }, prefixes, warnings, batches.close, run);
    }
    const start = async <Item>(source: AsyncIterable<Item>, sizeOf: (batch: Item) => number) => {
      const stream = new LeasedStream(source, lease);
      if (!(await stream.start((batch) => sizeOf(batch) > 0))) explainEmptyAnswer();
      return stream;
    };
    if (answer.form === 'select') {
      const batches = await start(answer.batches, ({ size }) => size);
      return new QueryResult({ ...answer, batches }, prefixes, warnings, batches.close.bind(batches), run);
    }
    const batches = await start(answer.batches, ({ length }) => length);
    return new QueryResult({ ...answer, batches }, prefixes, warnings, batches.close.bind(batches), run);
  }
}

/** A plan that is kept is not rewritten again, so none is used. */
function probed(evaluation: EvaluationOptions, query: Query, probe: QueryProbe): EvaluationOptions {
  Object.assign(probe, { query, evaluation });
  const onRewritten = (written: Pattern, rewritten: Pattern) => {
    if (written === query.pattern) probe.rewritten = rewritten;
  };
  return { ...evaluation, plans: undefined, onRewritten };
}

function callerOf(deadline: Deadline, lease: QueryLease, active: ActiveModel): Caller {
  return { deadline, lease, unattendedMs: timeLimit({}, active) };
}

function timeLimit({ timeoutMs }: DeadlineOptions, { model }: ActiveModel): number {
  return timeoutMs ?? model.settings.timeoutQuery * 1000;
}
