import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Log } from './log.js';
import { notesOf, requestIdOf } from './request-notes.js';

const DEFAULT_SLOW_MILLISECONDS = 1000;
const MOST_CHARACTERS = 2000;

export interface RequestLogOptions {
  readonly log?: Log;
  /** Also those that succeed quickly. */
  readonly logRequests?: boolean;
  /** From how many milliseconds a query or an update is slow. 0 is never. */
  readonly slowQuery?: number;
}

export interface EndedRequest {
  readonly response: ServerResponse;
  /** As it came: express rewrites the request's own. */
  readonly url: string;
  readonly client?: string;
  /** `broken` if the answer was not sent to its end. */
  readonly status: number | 'broken';
  readonly milliseconds: number;
}

export function isSlow({ response, milliseconds }: EndedRequest, options: RequestLogOptions): boolean {
  const { slowQuery = DEFAULT_SLOW_MILLISECONDS } = options;
  return slowQuery > 0 && milliseconds >= slowQuery && notesOf(response).text !== undefined;
}

/** No header and no parameter is logged, since either may hold a token. */
export function logRequest(ended: EndedRequest, options: RequestLogOptions): void {
  const { response, url, client, status, milliseconds } = ended;
  const hasFailed = status === 'broken' || status >= 400;
  const wasSlow = isSlow(ended, options);
  if (!hasFailed && !wasSlow && !options.logRequests) return;

  const { operation, text, problem } = notesOf(response);
  const { method } = response.req;
  const path = url.split('?', 1)[0].slice(0, MOST_CHARACTERS);
  options.log?.({
    level: status === 500 ? 'error' : hasFailed || wasSlow ? 'warn' : 'info',
    event: wasSlow ? 'slow-query' : 'request',
    message: `${method} ${path} ${status}`,
    requestId: requestIdOf(response),
    upstreamId: upstreamIdOf(response.req),
    client,
    method,
    path,
    status,
    durationMs: Math.round(milliseconds * 10) / 10,
    operation,
    problem: problem?.slice(0, MOST_CHARACTERS),
    text,
  });
}

/** The id that a proxy gave. It cannot serve as ours, since nothing keeps a client from sending one twice. */
function upstreamIdOf({ headers }: IncomingMessage): string | undefined {
  const id = headers['x-request-id'];
  return typeof id === 'string' && /^[\w.:-]{1,128}$/.test(id) ? id : undefined;
}
