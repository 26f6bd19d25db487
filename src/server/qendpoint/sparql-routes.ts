/** qEndpoint's `/sparql`, `/update` and `/format`. */
import { type Request, type RequestHandler, Router } from 'express';
import { bareMediaType } from '../../formats/media-type.js';
import type { Endpoint, SparqlRequest } from '../../host/endpoint.js';
import { QueryError } from '../../base/errors.js';
import type { Access } from '../access/access.js';
import { Parameters } from '../http/parameters.js';
import { allowOnly, answerErrorsIn, HttpError } from '../http/problems.js';
import { disconnectSignal } from '../http/responses.js';
import type { ServiceOptions } from '../sparql/service-description.js';
import { boundValuesOf, datasetOf, FORM, hasBody, type Operation, SparqlCalls } from '../sparql/sparql-calls.js';
import { qendpointErrors } from './qendpoint-errors.js';
import { queryConfig, timeoutOf } from './query-config.js';

const METHODS = ['get', 'post', 'put', 'patch', 'delete'] as const;
const DONE = { ok: true };
/** A field's name, with which no query or update starts. */
const START_OF_FORM = /^[\w.%-]*[=&]/;

interface Input {
  readonly parameters: Parameters;
  /** Empty if the body is a form. */
  readonly body: string;
}

export function sparqlRoutes(endpoint: Endpoint, access: Access, options: ServiceOptions): Router {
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

  const router = Router();
  for (const [path, handler] of Object.entries({ '/sparql': sparql, '/update': update })) {
    const route = router.route(path);
    for (const method of METHODS) route[method](handler);
    route.all(allowOnly(...METHODS.map((method) => method.toUpperCase())));
  }
  router
    .route('/format')
    .get(format)
    .post(format)
    .all(allowOnly('GET', 'HEAD', 'POST'));
  return router;
}

function bodyTypeOf({ headers }: Request): string {
  return bareMediaType(headers['content-type'] ?? '');
}

function operationOf(request: Request, { parameters, body }: Input): Operation {
  const query = parameters.one('query') ?? (bodyTypeOf(request) === 'application/sparql-query' ? body : undefined);
  if (query !== undefined) return { kind: 'query', text: query };
  const text = requiredText(parameters.one('update') ?? body, 'the request has neither a query nor an update');
  return { kind: 'update', text };
}

function requiredText(text: string | undefined, problem: string): string {
  if (!text?.trim()) throw new HttpError(400, problem);
  return text;
}

function sparqlRequest(request: Request, { kind, text }: Operation, parameters: Parameters): SparqlRequest {
  return {
    text,
    bindings: boundValuesOf(parameters),
    dataset: datasetOf(kind, parameters),
    timeoutMs: timeoutOf(request.get('timeout')),
    unionDefaultGraph: true,
    ...queryConfig(request, text),
  };
}
