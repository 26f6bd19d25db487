import { once } from 'node:events';
import { type ClientRequest, type IncomingMessage, request as requestHttp } from 'node:http';
import { request as requestHttps } from 'node:https';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { QueryError, TrimaranError } from '../../base/errors.js';
import type { RemoteRequest } from '../../sparql/remote/remote-access.js';
import { describeSystemError } from '../files.js';

/** A deadline can only be asked, not listened to. */
const POLL_MILLISECONDS = 25;

export interface HttpRequest extends RemoteRequest {
  /** Makes it a POST. */
  readonly form?: URLSearchParams;
  /** The longest that the peer may keep us waiting for its next bytes. */
  readonly stallMs: number;
}

/** One request and its response. Not `fetch`, which takes a cut gzip stream for a whole one and refuses some ports. */
export class HttpExchange {
  readonly #request: ClientRequest;

  constructor(
    private readonly url: URL,
    private readonly options: HttpRequest,
  ) {
    const { accept, form } = options;
    const headers = {
      Accept: accept,
      'Accept-Encoding': 'gzip',
      'User-Agent': 'trimaran',
      // The request is made for whoever wrote the query, so no server, this one included, may trust it for being local.
      Forwarded: 'for=unknown',
      ...(form && { 'Content-Type': 'application/x-www-form-urlencoded' }),
    };
    const send = url.protocol === 'https:' ? requestHttps : requestHttp;
    // Without an agent no connection is kept, so none can have been closed by the peer in the meantime.
    this.#request = send(url, { method: form ? 'POST' : 'GET', headers, agent: false }).end(form?.toString());
    // Once there is a response, its stream reports the failure.
    this.#request.on('error', () => undefined);
  }

  async response(): Promise<IncomingMessage> {
    const [response] = (await this.#await(once(this.#request, 'response'), 'cannot be reached')) as [IncomingMessage];
    return response;
  }

  async *content(response: IncomingMessage): AsyncGenerator<Uint8Array> {
    const chunks = decoded(response)[Symbol.asyncIterator]() as AsyncIterator<Uint8Array>;
    try {
      for (;;) {
        const next = await this.#await(chunks.next(), 'broke off its answer');
        if (next.done) return;
        yield next.value;
      }
    } finally {
      this.close();
    }
  }

  close(): void {
    this.#request.destroy();
  }

  /** Only the time spent here counts as a stall, so a slow reader is not taken for a slow peer. */
  async #await<Result>(step: Promise<Result>, failure: string): Promise<Result> {
    const stallsAt = performance.now() + this.options.stallMs;
    let timer: NodeJS.Timeout | undefined;
    const tick = () => new Promise<undefined>((resolve) => (timer = setTimeout(resolve, POLL_MILLISECONDS, undefined)));
    try {
      for (;;) {
        const result = await Promise.race([step, tick()]);
        this.options.deadline?.check();
        if (result !== undefined) return result;
        if (performance.now() > stallsAt) {
          throw new QueryError(`<${shownUrl(this.url)}> sent nothing for ${this.options.stallMs / 1000} s`);
        }
      }
    } catch (cause) {
      this.close();
      if (cause instanceof TrimaranError) throw cause;
      throw new QueryError(`<${shownUrl(this.url)}> ${failure}: ${describeFailure(cause)}`, { cause });
    } finally {
      clearTimeout(timer);
    }
  }
}

/** Without a user name and password, which belong neither in a message nor in the IRIs that are resolved against it. */
export function shownUrl(url: URL): string {
  return Object.assign(new URL(url), { username: '', password: '' }).href;
}

function decoded(response: IncomingMessage): Readable {
  const isGzipped = /^(x-)?gzip$/i.test(response.headers['content-encoding'] ?? '');
  return isGzipped ? pipeline(response, createGunzip(), () => undefined) : response;
}

function describeFailure(error: unknown): string {
  if (error instanceof AggregateError) return describeFailure(error.errors[0]); // one for each address of the host
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (code === 'ENOTFOUND') return 'there is no host of that name';
  if (code === 'ECONNRESET') return 'the connection was closed';
  // The numbers of zlib's errors are not the system's.
  return code.startsWith('Z_') ? `gzip: ${message}` : describeSystemError(error);
}
