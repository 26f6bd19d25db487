/** What a request needs before it is planned, whether it is then answered, explained or only laid out. */
import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { QueryError } from '../../base/errors.js';
import { type Limits, pastLimit } from '../../base/limits.js';
import type { Query, Update } from '../../sparql/algebra/algebra.js';
import { planRoles } from '../../sparql/explain/explain-request.js';
import { PlanRecorder } from '../../sparql/explain/plan-recorder.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { ActiveModel } from '../live-model/models.js';
import { defaultPrefixes } from '../prefixes/stored-prefixes.js';
import type { ParsedRequest } from '../requests/parsed-queries.js';
import { evaluationOptions, type ParseDefaults, parseDefaults, type RequestOptions } from '../requests/request.js';
import type { QueryLease } from '../results/query-lease.js';
import type { Service } from '../void/describe-service.js';
import type { QueryView } from '../void/descriptions.js';
import type { Caller } from '../void/remembered.js';
import type { Reader } from './reader.js';

export interface ServiceOption {
  /** The server that publishes the repository. The IRIs of the VoID description are then made from its address. */
  readonly service?: Service;
}

/** The request's time limit starts here. */
export async function beginRequest<Request extends Query | Update>(
  { models, descriptions }: Reader,
  parse: (defaults: ParseDefaults) => ParsedRequest<Request>,
  snapshot: Snapshot,
  lease: QueryLease,
  options: RequestOptions & ServiceOption,
) {
  const defaults = await defaultPrefixes(snapshot);
  const active = await models.of(snapshot);
  const timeoutMs = timeLimit(options, active);
  const deadline = new Deadline({ timeoutMs, signal: lease });
  const { request, prefixes, plans } = parse(parseDefaults(defaults, active, deadline));
  deadline.check();
  lease.expireAfter(timeoutMs);

  const warnings: string[] = [];
  const evaluation = evaluationOptions(request, options, active, { deadline, warnings, plans });
  const record = (measures: boolean) => new PlanRecorder({ roles: planRoles(request), prefixes, measures, warnings });
  const stored: QueryView = { snapshot, evaluation };
  const asking = { service: options.service, caller: callerOf(deadline, lease, active) };
  // It may count the whole store, so only a request that is planned asks for it.
  const openView = () => descriptions.viewFor(request, stored, asking, active.model.settings) ?? stored;
  return { request, prefixes, warnings, deadline, record, openView };
}

export function refuseIfLong(text: string, { file }: RequestOptions, limits: Limits): void {
  if (text.length <= limits.queryLength) return;
  throw new QueryError(pastLimit('the query is too long', 'queryLength', limits), { place: { file } });
}

export function callerOf(deadline: Deadline, lease: QueryLease, active: ActiveModel): Caller {
  return { deadline, lease, unattendedMs: timeLimit({}, active) };
}

export function timeLimit({ timeoutMs }: DeadlineOptions, { model }: ActiveModel): number {
  return timeoutMs ?? model.settings.timeoutQuery * 1000;
}
