/** The SPARQL 1.1 Protocol. */
import type { Request, RequestHandler } from 'express';
import { bareMediaType } from '../../formats/media-type.js';
import { prefersQleverJson } from '../../host/answers/choose-format.js';
import type { Endpoint, QueryRequest, SparqlRequest } from '../../host/endpoint.js';
import { parseDuration } from '../../host/parse-duration.js';
import type { Access } from '../access/access.js';
import { FORM, Parameters } from '../http/parameters.js';
import { HttpError } from '../http/problems.js';
import type { Routes } from '../http/routes.js';
import { wantedFormats } from '../http/wanted-formats.js';
import { QleverExtras, type QleverOptions, withQleverExtras } from '../qlever/qlever-extras.js';
import { qleverUpdateReport } from '../qlever/qlever-update-report.js';
import { sendServiceDescription } from './service-description.js';
import type { ServiceOptions } from './service.js';
import { boundValuesOf, datasetOf, hasBody, SparqlCalls, type SparqlOperation } from './sparql-calls.js';

const OPERATIONS = [
  { kind: 'query', mediaType: 'application/sparql-query' },
  { kind: 'update', mediaType: 'application/sparql-update' },
] as const;

export function sparqlRoutes(endpoint: Endpoint, access: Access, options: QleverOptions & ServiceOptions): Routes {
  const answer = answerOperation(endpoint, access, options);
  const orRefuse = [answer, missingOperation];
  return {
    '/sparql': { GET: [answer, sendServiceDescription(endpoint, options), missingOperation], POST: orRefuse },
    '/': { GET: orRefuse, POST: orRefuse },
  };
}

/** A request with no query, update or command is passed on. */
function answerOperation(endpoint: Endpoint, access: Access, options: QleverOptions & ServiceOptions): RequestHandler {
  const calls = new SparqlCalls(endpoint, access, options);
  const qleverExtras = new QleverExtras(endpoint, access, options);
  return async (request, response, next) => {
    const bodyType = request.method === 'POST' ? bodyTypeOf(request) : undefined;
    const directKind = OPERATIONS.find(({ mediaType }) => mediaType === bodyType)?.kind;
    // Before the body is taken in.
    if (directKind === 'update') {
      const inUrl = new Parameters(request);
      if (qleverExtras.recognize(response, inUrl)) await access.callers.takeTokenFrom(request, inUrl);
      if (!explainMode(inUrl)) access.checkWrite(request);
    }

    const body = bodyType ? await calls.readBody(request) : '';
    const parameters = new Parameters(request, bodyType === FORM ? body : '');
    const operation = onlyOperation(parameters, directKind && { kind: directKind, text: body });
    const isQlever = qleverExtras.recognize(response, parameters, operation?.text);
    if (isQlever) await access.callers.takeTokenFrom(request, parameters);
    const commandAnswer = isQlever ? await qleverExtras.runCommand(response, parameters) : undefined;
    if (!operation) return commandAnswer ? void response.json(commandAnswer) : next();

    const sparql = sparqlRequest(operation, parameters);
    const explain = explainMode(parameters);
    if (operation.kind === 'query' || explain) {
      const query = Object.assign(sparql, { accept: wantedFormats(request, parameters), explain });
      return calls.query(response, isQlever ? withQleverExtras(query, parameters) : query);
    }
    if (request.method !== 'POST') throw new HttpError(405, 'an update must be sent by POST', { Allow: 'POST' });
    const start = performance.now();
    const result = await calls.update(response, sparql);
    if (prefersQleverJson(request.headers.accept)) response.json(qleverUpdateReport(sparql.text, result, start));
    else response.status(204).end();
  };
}

const missingOperation: RequestHandler = () => {
  throw new HttpError(400, 'the request has neither a "query" nor an "update" parameter');
};

/** Nothing for a POST without a body, whose parameters are all in the URL. */
function bodyTypeOf(request: Request): string | undefined {
  const mediaType = bareMediaType(request.headers['content-type'] ?? '');
  const supported = [FORM, ...OPERATIONS.map((operation) => operation.mediaType)];
  if (supported.includes(mediaType)) return mediaType;
  if (!hasBody(request)) return undefined;
  throw new HttpError(415, `the Content-Type must be one of ${supported.join(', ')}`);
}

function onlyOperation(parameters: Parameters, direct: SparqlOperation | undefined): SparqlOperation | undefined {
  const operations = direct ? [direct] : [];
  for (const { kind } of OPERATIONS) {
    for (const text of parameters.all(kind)) operations.push({ kind, text });
  }
  if (operations.length > 1) throw new HttpError(400, 'a request may have one query or one update, not several');
  return operations[0];
}

/** A bare `explain` counts, or an update would be carried out that was only to be looked at. */
function explainMode(parameters: Parameters): QueryRequest['explain'] {
  const value = parameters.one('explain');
  if (value === undefined || value === 'false') return undefined;
  if (value === 'analyze') return value;
  if (['', 'true', 'plan'].includes(value)) return 'plan';
  throw new HttpError(400, 'the parameter "explain" must be plan, analyze or false');
}

function sparqlRequest({ kind, text }: SparqlOperation, parameters: Parameters): SparqlRequest {
  const timeout = parameters.one('timeout');
  return {
    text,
    baseIri: parameters.base(),
    bindings: boundValuesOf(parameters),
    dataset: datasetOf(kind, parameters),
    timeoutMs: timeout ? parseDuration(timeout) : undefined,
  };
}
