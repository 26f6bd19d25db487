/** The SPARQL 1.1 Protocol. */
import type { Request, RequestHandler } from 'express';
import { bareMediaType } from '../formats/media-type.js';
import type { Endpoint, QueryRequest, SparqlRequest } from '../host/endpoint.js';
import { parseDuration } from '../host/parse-duration.js';
import type { Access } from './access.js';
import { EXPLAIN_HEADER } from './explain-header.js';
import { Parameters } from './parameters.js';
import { HttpError } from './problems.js';
import { limitsOf, readText } from './request-body.js';
import { disconnectSignal, sendAnswer, setWarnings } from './responses.js';
import { wantedFormats } from './wanted-formats.js';

const FORM = 'application/x-www-form-urlencoded';

const OPERATIONS = [
  { kind: 'query', mediaType: 'application/sparql-query', graphs: ['default-graph-uri', 'named-graph-uri'] },
  { kind: 'update', mediaType: 'application/sparql-update', graphs: ['using-graph-uri', 'using-named-graph-uri'] },
] as const;

type Operation = Pick<(typeof OPERATIONS)[number], 'kind' | 'graphs'> & { readonly text: string };

/** A request with neither a query nor an update is passed on. */
export function sparqlRoute(endpoint: Endpoint, access: Access): RequestHandler {
  return async (request, response, next) => {
    const bodyType = request.method === 'POST' ? bodyTypeOf(request) : undefined;
    const direct = OPERATIONS.find(({ mediaType }) => mediaType === bodyType);
    // Before the body is taken in.
    if (direct?.kind === 'update' && !explainMode(new Parameters(request))) access.checkWrite(request);

    const body = bodyType ? await readText(request, bodyLimitFor(request, access)) : '';
    const parameters = new Parameters(request, bodyType === FORM ? body : '');
    const operation = onlyOperation(parameters, direct && { kind: direct.kind, graphs: direct.graphs, text: body });
    if (!operation) return next();

    const sparql = sparqlRequest(operation, parameters);
    const signal = disconnectSignal(response);
    const explain = explainMode(parameters);
    if (operation.kind === 'query' || explain) {
      const accept = wantedFormats(request, parameters);
      const withinModelLimit = sparql.timeoutMs !== undefined && !access.mayWrite(request);
      const answer = await endpoint.query(Object.assign(sparql, { accept, withinModelLimit, explain }), signal);
      if (explain) response.setHeader(EXPLAIN_HEADER, explain);
      return sendAnswer(response, answer, signal);
    }
    if (request.method !== 'POST') throw new HttpError(405, 'an update must be sent by POST', { Allow: 'POST' });
    access.checkWrite(request);
    setWarnings(response, (await endpoint.update(sparql, signal)).warnings);
    response.status(204).end();
  };
}

export const missingOperation: RequestHandler = () => {
  throw new HttpError(400, 'the request has neither a "query" nor an "update" parameter');
};

/** Nothing for a POST without a body, whose parameters are all in the URL. */
function bodyTypeOf({ headers }: Request): string | undefined {
  const mediaType = bareMediaType(headers['content-type'] ?? '');
  const supported = [FORM, ...OPERATIONS.map((operation) => operation.mediaType)];
  if (supported.includes(mediaType)) return mediaType;
  if (!headers['transfer-encoding'] && !Number(headers['content-length'])) return undefined;
  throw new HttpError(415, `the Content-Type must be one of ${supported.join(', ')}`);
}

function bodyLimitFor(request: Request, access: Access): 'readerBytes' | 'requestBytes' {
  const { readerBytes, requestBytes } = limitsOf(request);
  return readerBytes < requestBytes && !access.mayWrite(request) ? 'readerBytes' : 'requestBytes';
}

function onlyOperation(parameters: Parameters, direct: Operation | undefined): Operation | undefined {
  const operations = direct ? [direct] : [];
  for (const { kind, graphs } of OPERATIONS) {
    for (const text of parameters.all(kind)) operations.push({ kind, graphs, text });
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

function sparqlRequest({ text, graphs }: Operation, parameters: Parameters): SparqlRequest {
  // Forms send their empty fields too.
  const [defaultGraphs, namedGraphs] = graphs.map((name) => parameters.all(name).filter((iri) => iri !== ''));
  const timeout = parameters.one('timeout');
  return {
    text,
    baseIri: parameters.base(),
    dataset: defaultGraphs.length + namedGraphs.length > 0 ? { defaultGraphs, namedGraphs } : undefined,
    timeoutMs: timeout ? parseDuration(timeout) : undefined,
  };
}
