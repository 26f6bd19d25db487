/** The calls that take a query or an update alike, and say something about it. */
import { TimeoutError } from '../../base/errors.js';
import { explainRequest } from '../../sparql/explain/explain-request.js';
import type { Explanation } from '../../sparql/explain/explanation.js';
import { readSource } from '../../sparql/syntax/escapes.js';
import { formatSparql } from '../../sparql/syntax/format-sparql.js';
import type { Snapshot } from '../../store/snapshot.js';
import { EMPTY_DEFAULT_GRAPH, readsEmptyDefaultGraph } from '../requests/default-graph-warning.js';
import { prefixesOf } from '../requests/parsed-queries.js';
import { type ParseDefaults, parseRequest, type RequestOptions } from '../requests/request.js';
import type { QueryLease } from '../results/query-lease.js';
import { beginRequest, refuseIfLong, type ServiceOption } from './begin-request.js';
import type { Reader } from './reader.js';

export interface ExplainOptions extends RequestOptions, ServiceOption {
  /** Runs the plan too, for real rows and times. The answer is dropped. */
  readonly analyze?: boolean;
}

export function runExplain(reader: Reader, text: string, options: ExplainOptions): Promise<Explanation> {
  return reader.run(options, async (snapshot, lease) => {
    const { request, warnings, openView, record } = await beginAny(reader, text, snapshot, lease, options);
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
    return recorder.explanation();
  });
}

export function runFormat(reader: Reader, text: string, options: RequestOptions): Promise<string> {
  return reader.run(options, async (snapshot, lease) => {
    const { deadline } = await beginAny(reader, text, snapshot, lease, options);
    return formatSparql(readSource(text, options.file, reader.models.limits), () => deadline.check());
  });
}

function beginAny(reader: Reader, text: string, snapshot: Snapshot, lease: QueryLease, options: ExplainOptions) {
  refuseIfLong(text, options, reader.models.limits);
  const parse = (defaults: ParseDefaults) => {
    const request = parseRequest(text, options, defaults);
    return { request, prefixes: prefixesOf(request, defaults.prefixes) };
  };
  return beginRequest(reader, parse, snapshot, lease, options);
}
