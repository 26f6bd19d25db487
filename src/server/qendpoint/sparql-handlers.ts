/** qEndpoint's `/sparql`, `/update` and `/format`. */
import type { Request, RequestHandler } from 'express';
import { QueryError } from '../../base/errors.js';
import { bareMediaType } from '../../formats/media-type.js';
import type { Endpoint, SparqlRequest } from '../../host/endpoint.js';
import type { Access } from '../access/access.js';
import { disconnectSignal } from '../http/cancellation.js';
import { FORM, Parameters } from '../http/parameters.js';
import { answerErrorsIn, HttpError } from '../http/problems.js';
import type { ServiceOptions } from '../sparql/service.js';
import { boundValuesOf, datasetOf, hasBody, SparqlCalls, type SparqlOperation } from '../sparql/sparql-calls.js';
import { qendpointErrors } from './qendpoint-errors.js';
import { queryConfig, timeoutOf } from './query-config.js';

const DONE = { ok: true };
/** A field's name, with which no query or update starts. */
const START_OF_FORM = /^[\w.%-]*[=&]/;

interface Input {
  readonly parameters: Parameters;
  /** Empty if the body is a form. */
  readonly body: string;
}

export function sparqlHandlers(endpoint: Endpoint, access: Access, options: ServiceOptions) {
  const calls = new SparqlCalls(endpoint, access, options);

  /** curl labels every body a form unless it is told otherwise, so its start decides. */
  async function readInput(request: Request): Promise<Input> {
    const body = hasBody(request) ? await calls.readBody(request) : '';
    const isForm = bodyTypeOf(request) === FORM && START_OF_FORM.test(body);
    return { parameters: new Parameters(request, isForm ? body : ''), body: isForm ? '' : body };
  }

  const sparql: RequestHandler = async (request, response) => {
    const input = await readInput(request);
    const operation = operationOf(request, input);
    const sparql = sparqlRequest(request, operation, input.parameters);
    if (operation.kind === 'query') return calls.query(response, { ...sparql, accept: request.headers.accept });
    await calls.update(response, sparql);
    response.json(DONE);
  };

  const update: RequestHandler = async (request, response) => {
    access.checkWrite(request);
    const { parameters } = await readInput(request);
    if ((parameters.one('format') ?? 'json') !== 'json') throw new HttpError(400, '"format" can only be json');
    const text = requiredText(parameters.one('query'), 'the update goes in the parameter "query"');
    const sparql = sparqlRequest(request, { kind: 'update', text }, parameters);
    answerErrorsIn(
      response,
      qendpointErrors((error) => error instanceof QueryError),
    );
    await calls.update(response, { ...sparql, timeoutMs: timeoutOf(parameters.one('timeout')) ?? sparql.timeoutMs });
    response.json(DONE);
  };

  const format: RequestHandler = async (request, response) => {
    const { parameters, body } = await readInput(request);
    const text = requiredText(body || parameters.one('query'), 'send the query as the body or the parameter "query"');
    const sparql = { text, baseIri: parameters.base('baseURI') };
    response.json({ query: await endpoint.format(sparql, disconnectSignal(response)) });
  };

  return { sparql, update, format };
}

function bodyTypeOf({ headers }: Request): string {
  return bareMediaType(headers['content-type'] ?? '');
}

function operationOf(request: Request, { parameters, body }: Input): SparqlOperation {
  const query = parameters.one('query') ?? (bodyTypeOf(request) === 'application/sparql-query' ? body : undefined);
  if (query !== undefined) return { kind: 'query', text: query };
  const text = requiredText(parameters.one('update') ?? body, 'the request has neither a query nor an update');
  return { kind: 'update', text };
}

function requiredText(text: string | undefined, problem: string): string {
  if (!text?.trim()) throw new HttpError(400, problem);
  return text;
}

function sparqlRequest(request: Request, { kind, text }: SparqlOperation, parameters: Parameters): SparqlRequest {
  return {
    text,
    bindings: boundValuesOf(parameters),
    dataset: datasetOf(kind, parameters),
    timeoutMs: timeoutOf(request.get('timeout')),
    unionDefaultGraph: true,
    ...queryConfig(request, text),
  };
}
