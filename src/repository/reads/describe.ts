/** The calls that say what the data holds. */
import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { defaultPrefixes } from '../prefixes/stored-prefixes.js';
import type { RequestOptions } from '../requests/request.js';
import { LeasedStream } from '../results/leased-stream.js';
import { QueryResult } from '../results/query-result.js';
import type { DataCounts } from '../void/data-counts.js';
import { DESCRIPTION_PREFIXES } from '../void/vocabulary.js';
import { callerOf, type ServiceOption, timeLimit } from './begin-request.js';
import type { Reader } from './reader.js';

export interface VoidOptions extends ServiceOption, DeadlineOptions, Pick<RequestOptions, 'unionDefaultGraph'> {}

export function runCounts(reader: Reader, options: DeadlineOptions): Promise<DataCounts> {
  return reader.run(options, async (snapshot, lease) => {
    const active = await reader.models.of(snapshot);
    const deadline = new Deadline({ timeoutMs: timeLimit(options, active), signal: lease });
    return reader.descriptions.counts(snapshot, callerOf(deadline, lease, active));
  });
}

export function runVoidDescription(reader: Reader, options: VoidOptions): Promise<QueryResult> {
  return reader.start(options, async (snapshot, lease) => {
    const active = await reader.models.of(snapshot);
    const timeoutMs = timeLimit(options, active);
    lease.expireAfter(timeoutMs);
    const statements = reader.descriptions.statements(snapshot, {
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
