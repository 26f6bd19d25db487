/** What the routes that take SPARQL have in common, whatever they call their parameters. */
import type { Request, Response } from 'express';
import type { Endpoint, QueryRequest, SparqlRequest } from '../../host/endpoint.js';
import type { UpdateResult } from '../../repository/writes/update.js';
import { AUTO_LANGUAGE } from '../../search/qendpoint/labels/label-request.js';
import type { Access } from '../access/access.js';
import { readText } from '../bodies/request-body.js';
import { disconnectSignal } from '../http/cancellation.js';
import type { Parameters } from '../http/parameters.js';
import { sendAnswer, setWarnings } from '../http/send-answer.js';
import { limitsOf } from '../http/serving.js';
import { acceptedLanguages } from '../http/user-languages.js';
import { EXPLAIN_HEADER } from './explain-header.js';
import { serviceFinder, type ServiceOptions } from './service.js';

const GRAPH_PARAMETERS = {
  query: ['default-graph-uri', 'named-graph-uri'],
  update: ['using-graph-uri', 'using-named-graph-uri'],
} as const;

export interface SparqlOperation {
  readonly kind: 'query' | 'update';
  readonly text: string;
}

export class SparqlCalls {
  readonly #serviceOf: ReturnType<typeof serviceFinder>;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly access: Access,
    options: ServiceOptions,
  ) {
    this.#serviceOf = serviceFinder(options);
  }

  readBody(request: Request): Promise<string> {
    const { readerBytes, requestBytes } = limitsOf(request);
    const isReader = readerBytes < requestBytes && !this.access.mayWrite(request);
    return readText(request, isReader ? 'readerBytes' : 'requestBytes');
  }

  /** @param query It is changed, since copying it costs a small request dearly. */
  async query(response: Response, query: QueryRequest): Promise<void> {
    const signal = disconnectSignal(response);
    const isBound = query.timeoutMs !== undefined && !this.access.mayWrite(response.req);
    const longTimeout = isBound ? (query.qlever ? 'refuse' : 'shorten') : undefined;
    const languages = languagesFor(query, response);
    const service = this.#serviceOf(response.req);
    const answer = await this.endpoint.query(Object.assign(query, { longTimeout, languages, service }), signal);
    if (query.explain) response.setHeader(EXPLAIN_HEADER, query.explain);
    return sendAnswer(response, answer, signal);
  }

  /** It is up to the caller to answer. */
  async update(response: Response, update: SparqlRequest): Promise<UpdateResult> {
    this.access.checkWrite(response.req);
    const request = Object.assign(update, { languages: languagesFor(update, response) });
    const result = await this.endpoint.update(request, disconnectSignal(response));
    setWarnings(response, result.warnings);
    return result;
  }
}

export function languagesFor({ text, languages }: SparqlRequest, response: Response): readonly string[] | undefined {
  if (languages || !text.includes(AUTO_LANGUAGE)) return languages;
  response.vary('Accept-Language');
  return acceptedLanguages(response.req.headers['accept-language']);
}

export function datasetOf(kind: SparqlOperation['kind'], parameters: Parameters): SparqlRequest['dataset'] {
  // Forms send their empty fields too.
  const [defaultGraphs, namedGraphs] = GRAPH_PARAMETERS[kind].map((name) => parameters.all(name).filter(Boolean));
  return defaultGraphs.length + namedGraphs.length > 0 ? { defaultGraphs, namedGraphs } : undefined;
}

/** As RDF4J has them: `$name=<term>`. */
export function boundValuesOf(parameters: Parameters): SparqlRequest['bindings'] {
  const names = parameters.names().filter((name) => name.startsWith('$'));
  return names.length > 0 ? names.map((name) => [name.slice(1), parameters.one(name) ?? '']) : undefined;
}

export function hasBody({ headers }: Request): boolean {
  return Boolean(headers['transfer-encoding']) || Number(headers['content-length']) > 0;
}
