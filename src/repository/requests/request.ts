/** What queries and updates have in common. */
import type { Deadline, DeadlineOptions } from '../../base/deadline.js';
import { QueryError } from '../../base/errors.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import type { DatasetClause, ParseOptions, Query, Update } from '../../sparql/algebra/algebra.js';
import { bindParameters } from '../../sparql/algebra/bind-parameters.js';
import type { EvaluationOptions } from '../../sparql/evaluation.js';
import { parseSparql } from '../../sparql/parse-sparql.js';
import type { PlanMemory } from '../../sparql/plan/plan-memory.js';
import type { ActiveModel } from '../live-model/models.js';
import { bindingsOf, type ParameterValues } from './parameters.js';

/** The model has the defaults for `timeoutMs` and `unionDefaultGraph`. Under `strict`, every prefix must be declared. */
export interface RequestOptions
  extends
    DeadlineOptions,
    Omit<ParseOptions, 'prefixes' | 'aggregates' | 'syntax' | 'limits' | 'checkDeadline' | 'bindings'> {
  /** Values for variables, which then act as constants. One that the text does not have is an error. */
  readonly bindings?: ParameterValues;
  /** Takes the place of FROM and FROM NAMED, or of USING and USING NAMED. */
  readonly dataset?: DatasetClause;
  /** Whether the default graph is the union of all graphs. */
  readonly unionDefaultGraph?: boolean;
  /** What `[AUTO_LANGUAGE]` stands for in the label service. The default is English. */
  readonly languages?: readonly string[];
}

/** What the repository knows besides the text. */
export type ParseDefaults = Required<Pick<ParseOptions, 'prefixes' | 'aggregates' | 'checkDeadline'>> &
  Pick<ActiveModel, 'extensions' | 'limits'>;

export function parseDefaults(
  prefixes: Prefixes,
  { aggregates, extensions, limits }: ActiveModel,
  deadline: Deadline,
): ParseDefaults {
  return { prefixes, aggregates, extensions, limits, checkDeadline: () => deadline.check() };
}

export function parseQuery(text: string, options: RequestOptions, defaults: ParseDefaults): Query {
  return asQuery(parseRequest(text, options, defaults), options);
}

export function asQuery(request: Query | Update, options: RequestOptions): Query {
  if (request.form !== 'update') return request;
  const problem =
    request.operations.length === 0
      ? 'the query is empty: expected SELECT, ASK, CONSTRUCT or DESCRIBE'
      : 'this is an update, but it was sent as a query; send it as an update';
  throw new QueryError(problem, { place: { file: options.file } });
}

export function parseUpdate(text: string, options: RequestOptions, defaults: ParseDefaults): Update {
  const request = parseRequest(text, options, defaults);
  if (request.form === 'update') return request;
  throw new QueryError(
    `this is a query (${request.form.toUpperCase()}), but it was sent as an update; send it as a query`,
    {
      place: { file: options.file },
    },
  );
}

export function parseRequest(text: string, options: RequestOptions, defaults: ParseDefaults): Query | Update {
  const parsing = parseOptions(options, defaults);
  return bindParameters(parseSparql(text, parsing), parsing.bindings);
}

export function parseOptions(
  { baseIri, strict, file, bindings }: RequestOptions,
  defaults: ParseDefaults,
): ParseOptions {
  return {
    baseIri,
    strict,
    file,
    bindings: bindingsOf(bindings),
    limits: defaults.limits,
    aggregates: defaults.aggregates,
    checkDeadline: defaults.checkDeadline,
    syntax: defaults.extensions.map(({ syntax }) => syntax).filter((hook) => hook !== undefined),
    prefixes: strict ? {} : defaults.prefixes,
  };
}

/** Each warning goes into `warnings` once. */
export function evaluationOptions(
  request: Query | Update,
  options: RequestOptions,
  { model, extensions, remote, parsers, limits }: ActiveModel,
  run: { readonly deadline: Deadline; readonly warnings: string[]; readonly plans?: PlanMemory },
): EvaluationOptions {
  return {
    extensions,
    remote,
    parsers,
    limits,
    unionDefaultGraph: options.unionDefaultGraph ?? model.settings.unionDefaultGraph,
    dataset: options.dataset,
    languages: options.languages,
    baseIri: request.baseIri,
    deadline: run.deadline,
    plans: run.plans,
    warn: (message) => {
      if (!run.warnings.includes(message)) run.warnings.push(message);
    },
  };
}
