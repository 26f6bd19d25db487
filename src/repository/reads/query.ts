import type { Pattern, Query } from '../../sparql/algebra/algebra.js';
import { evaluateQuery, isWhole } from '../../sparql/evaluate-query.js';
import type { EvaluationOptions } from '../../sparql/evaluation.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { SnapshotLease } from '../../store/store.js';
import { EMPTY_DEFAULT_GRAPH, readsEmptyDefaultGraph } from '../requests/default-graph-warning.js';
import type { ParseDefaults, RequestOptions } from '../requests/request.js';
import { LeasedStream } from '../results/leased-stream.js';
import type { QueryLease } from '../results/query-lease.js';
import { QueryResult } from '../results/query-result.js';
import { WholeAnswer } from '../results/whole-answer.js';
import type { QueryView } from '../void/descriptions.js';
import { beginRequest, refuseIfLong, type ServiceOption } from './begin-request.js';
import type { Reader } from './reader.js';

export interface QueryOptions extends RequestOptions, ServiceOption {
  /** Counts the rows and the time of each step, for the result's `explanation()`. */
  readonly measure?: boolean;
}

/** Is filled in by a run, to tell what the query reads. */
export interface QueryProbe {
  query?: Query;
  view?: QueryView;
  /** The query's pattern once the extensions have had their say. */
  rewritten?: Pattern;
}

/** Resolves once the first rows are known, so that most errors and warnings come before any output. */
export function runQuery(reader: Reader, text: string, options: QueryOptions): Promise<QueryResult> {
  return reader.start(options, (snapshot, lease) => answer(reader, text, snapshot, lease, options));
}

/** Like `runQuery`, on a given version. It releases that. */
export async function runProbedQuery(reader: Reader, text: string, options: QueryOptions, at: SnapshotLease) {
  const probe: QueryProbe = {};
  const result = await reader.start(
    options,
    (snapshot, lease) => answer(reader, text, snapshot, lease, options, probe),
    at,
  );
  return { result, probe };
}

async function answer(
  reader: Reader,
  text: string,
  snapshot: Snapshot,
  lease: QueryLease,
  options: QueryOptions,
  probe?: QueryProbe,
): Promise<QueryResult> {
  refuseIfLong(text, options, reader.models.limits);
  const parse = (defaults: ParseDefaults) => reader.parsedQueries.parse(text, options, defaults);
  const {
    request: query,
    prefixes,
    warnings,
    openView,
    record,
  } = await beginRequest(reader, parse, snapshot, lease, options);
  const view = await openView();
  const evaluation = probe ? probed(view, query, probe) : view.evaluation;
  const recorder = options.measure ? record(true) : undefined;
  const run = { recorder, signal: options.signal };
  const explainEmptyAnswer = () => {
    if (readsEmptyDefaultGraph(query, snapshot, evaluation)) warnings.push(EMPTY_DEFAULT_GRAPH);
  };

  const found = await evaluateQuery(query, view.snapshot, recorder ? { ...evaluation, recorder } : evaluation);
  if (found.form === 'ask') {
    lease.end();
    if (!found.value) explainEmptyAnswer();
    return new QueryResult(found, prefixes, warnings, () => Promise.resolve(), run);
  }
  if (isWhole(found)) {
    lease.end();
    if (found.batches.length === 0) explainEmptyAnswer();
    const batches = new WholeAnswer(found.batches);
    return new QueryResult({ ...found, batches }, prefixes, warnings, batches.close, run);
  }
  const start = async <Item>(source: AsyncIterable<Item>, sizeOf: (batch: Item) => number) => {
    const stream = new LeasedStream(source, lease);
    if (!(await stream.start((batch) => sizeOf(batch) > 0))) explainEmptyAnswer();
    return stream;
  };
  if (found.form === 'select') {
    const batches = await start(found.batches, ({ size }) => size);
    return new QueryResult({ ...found, batches }, prefixes, warnings, batches.close.bind(batches), run);
  }
  const batches = await start(found.batches, ({ length }) => length);
  return new QueryResult({ ...found, batches }, prefixes, warnings, batches.close.bind(batches), run);
}

/** A plan that is kept is not rewritten again, so none is used. */
function probed(view: QueryView, query: Query, probe: QueryProbe): EvaluationOptions {
  probe.query = query;
  probe.view = view;
  const onRewritten = (written: Pattern, rewritten: Pattern) => {
    if (written === query.pattern) probe.rewritten = rewritten;
  };
  return { ...view.evaluation, plans: undefined, onRewritten };
}
