/** One HTTP request to a server. Not `fetch`, which gives up on an answer after five minutes and hides trailers. */
import { once } from 'node:events';
import { type ClientRequest, type IncomingMessage, request as requestHttp } from 'node:http';
import { request as requestHttps } from 'node:https';
import { Readable } from 'node:stream';
import { text as readAll } from 'node:stream/consumers';
import { QueryError, TrimaranError } from '../../base/errors.js';
import { decodeWarnings, WARNING_HEADER } from '../../formats/warning-header.js';
import { FormatError } from '../../host/answers/choose-format.js';
import type { QueryResponse } from '../../host/endpoint.js';
import { describeSystemError } from '../../host/files.js';

export interface ServerRequest {
  readonly method: string;
  readonly headers?: Readonly<Record<string, string>>;
  /** If its pieces break off with an error, so does the request, and the server takes none of it. */
  readonly body?: string | Uint8Array | AsyncIterable<string | Uint8Array>;
  readonly signal?: AbortSignal;
}

export interface SenderOptions extends Pick<ServerRequest, 'signal'> {
  readonly token?: string;
}

/** Throws unless the server answers with success. */
export type Sender = (url: URL, request: ServerRequest) => Promise<IncomingMessage>;

interface Problem {
  readonly detail?: string;
  readonly cause?: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

const MOST_QUOTED_CHARACTERS = 500;

export function senderFor({ token, signal }: SenderOptions): Sender {
  const authorization = token === undefined ? undefined : { Authorization: `Bearer ${token}` };
  return (url, request) =>
    requestServer(url, { ...request, signal, headers: { ...authorization, ...request.headers } });
}

async function requestServer(url: URL, { method, headers, body, signal }: ServerRequest): Promise<IncomingMessage> {
  const send = url.protocol === 'https:' ? requestHttps : requestHttp;
  const request = send(url, { method, signal, headers: { 'User-Agent': 'trimaran', ...headers } });
  sendBody(request, body);
  const [response] = (await once(request, 'response').catch((cause: unknown) => {
    if (cause instanceof TrimaranError) throw cause;
    throw new TrimaranError(`cannot reach ${url.origin}: ${describeSystemError(cause)}`, { cause });
  })) as [IncomingMessage];
  request.on('error', (error) => response.destroy(error));
  if ((response.statusCode ?? 0) < 300) return response;
  throw await refusalIn(response, url).finally(() => request.destroy());
}

function sendBody(request: ClientRequest, body: ServerRequest['body']): void {
  if (typeof body !== 'object' || body instanceof Uint8Array) return void request.end(body);
  const pieces = Readable.from(body, { highWaterMark: 1 });
  pieces.on('error', (error) => request.destroy(error));
  request.on('close', () => pieces.destroy());
  pieces.pipe(request);
}

async function refusalIn(response: IncomingMessage, url: URL): Promise<TrimaranError> {
  const body = await readAll(response).catch(() => '');
  const { detail, cause, file, line, column }: Problem = parseJson(body) ?? {};
  if (response.statusCode === 400 && cause) return new QueryError(cause, { place: { file, line, column } });
  const explanation = detail ?? response.headers.location ?? body.trim().slice(0, MOST_QUOTED_CHARACTERS);
  const advice = response.statusCode === 401 ? '; give a token with --token, --token-file or TRIMARAN_TOKEN' : '';
  const message = `${url.origin} answered ${response.statusCode} ${response.statusMessage}: ${explanation}${advice}`;
  return response.statusCode === 406 ? new FormatError(message) : new TrimaranError(message);
}

export function notTrimaran(url: URL): TrimaranError {
  return new TrimaranError(`${url.origin} is not a Trimaran server`);
}

export function streamedAnswer(response: IncomingMessage): QueryResponse {
  const first = { bytes: new Uint8Array(), warnings: warningsIn(response.headersDistinct) };
  return { mediaType: response.headers['content-type'] ?? '', first, rest: partsOf(response) };
}

async function* partsOf(response: IncomingMessage): NonNullable<QueryResponse['rest']> {
  try {
    for await (const bytes of response as AsyncIterable<Buffer>) yield { bytes, warnings: [] };
  } catch (cause) {
    throw new TrimaranError('the answer is not complete: the server broke it off, as it does at a timeout', { cause });
  }
  yield { bytes: new Uint8Array(), warnings: warningsIn(response.trailersDistinct) };
}

export async function jsonIn(response: IncomingMessage): Promise<object | undefined> {
  return parseJson(await readAll(response));
}

export function warningsIn(fields: NodeJS.Dict<string[]>): string[] {
  return (fields[WARNING_HEADER.toLowerCase()] ?? []).flatMap(decodeWarnings);
}

function parseJson(text: string): object | undefined {
  try {
    return (JSON.parse(text) as object | null) ?? undefined;
  } catch {
    return undefined;
  }
}
