import { once } from 'node:events';
import { type IncomingMessage, request as requestHttp } from 'node:http';
import { request as requestHttps } from 'node:https';
import { text as readAll } from 'node:stream/consumers';
import type { AnswerPart, Endpoint, ReindexSummary, SparqlRequest } from '../host/endpoint.js';
import { describeSystemError } from '../host/files.js';
import { QueryError, TrimaranError } from '../rdf/errors.js';
import { decodeWarning, WARNING_HEADER } from '../server/warning-header.js';

/** What SPARQL servers have in common: the answer to an update need not say what it changed. */
export interface RemoteEndpoint extends Pick<Endpoint, 'query' | 'reindex'> {
  update(request: SparqlRequest): Promise<{ readonly warnings: readonly string[] }>;
}

interface Problem {
  readonly detail?: string;
  readonly cause?: string;
  readonly line?: number;
  readonly column?: number;
}

const MOST_QUOTED_CHARACTERS = 500;

/** A server's SPARQL endpoint, over HTTP. */
export function remoteEndpoint(url: URL, token: string | undefined): RemoteEndpoint {
  const authorization = token === undefined ? undefined : { Authorization: `Bearer ${token}` };
  const send = (kind: 'query' | 'update', { text, timeoutMs }: SparqlRequest, accept = '*/*') => {
    const target = withParameter(url, 'timeout', timeoutMs === undefined ? undefined : `${timeoutMs}ms`);
    return post(target, { ...authorization, Accept: accept, 'Content-Type': `application/sparql-${kind}` }, text);
  };

  return {
    async query(request) {
      const response = await send('query', request, request.accept);
      const first = { bytes: new Uint8Array(), warnings: warningsIn(response.headersDistinct) };
      return { mediaType: response.headers['content-type'] ?? '', first, rest: partsOf(response) };
    },
    async update(request) {
      const response = await send('update', request);
      return { warnings: warningsIn(response.resume().headersDistinct) };
    },
    async reindex({ index }) {
      const response = await post(withParameter(new URL('admin/reindex', url), 'index', index), { ...authorization });
      const summary = parseJson(await readAll(response));
      if (!summary) throw new TrimaranError(`${url.origin} is not a Trimaran server`);
      return summary as ReindexSummary;
    },
  };
}

function withParameter(url: URL, name: string, value: string | undefined): URL {
  const copy = new URL(url);
  if (value !== undefined) copy.searchParams.set(name, value);
  return copy;
}

/** Not `fetch`, which gives up on an answer after five minutes and hides trailers. */
async function post(url: URL, headers: Record<string, string>, body = ''): Promise<IncomingMessage> {
  const send = url.protocol === 'https:' ? requestHttps : requestHttp;
  const request = send(url, { method: 'POST', headers: { 'User-Agent': 'trimaran', ...headers } }).end(body);
  const [response] = (await once(request, 'response').catch((cause: unknown) => {
    throw new TrimaranError(`cannot reach ${url.origin}: ${describeSystemError(cause)}`, { cause });
  })) as [IncomingMessage];
  request.on('error', (error) => response.destroy(error));
  if ((response.statusCode ?? 0) >= 300) throw await refusalIn(response, url);
  return response;
}

async function refusalIn(response: IncomingMessage, url: URL): Promise<TrimaranError> {
  const body = await readAll(response).catch(() => '');
  const { detail, cause, line, column }: Problem = parseJson(body) ?? {};
  if (response.statusCode === 400 && cause) return new QueryError(cause, { place: { line, column } });
  const explanation = detail ?? response.headers.location ?? body.trim().slice(0, MOST_QUOTED_CHARACTERS);
  return new TrimaranError(`${url.origin} answered ${response.statusCode} ${response.statusMessage}: ${explanation}`);
}

async function* partsOf(response: IncomingMessage): AsyncGenerator<AnswerPart> {
  try {
    for await (const bytes of response as AsyncIterable<Buffer>) yield { bytes, warnings: [] };
  } catch (cause) {
    throw new TrimaranError('the answer is not complete: the server broke it off, as it does at a timeout', { cause });
  }
  yield { bytes: new Uint8Array(), warnings: warningsIn(response.trailersDistinct) };
}

function warningsIn(fields: NodeJS.Dict<string[]>): string[] {
  return (fields[WARNING_HEADER.toLowerCase()] ?? []).map(decodeWarning);
}

function parseJson(text: string): object | undefined {
  try {
    return (JSON.parse(text) as object | null) ?? undefined;
  } catch {
    return undefined;
  }
}
