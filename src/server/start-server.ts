import { once } from 'node:events';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import type { Endpoint } from '../host/endpoint.js';
import { describeSystemError } from '../host/files.js';
import { TrimaranError } from '../rdf/errors.js';
import { type Limits, pastLimit, resolveLimits } from '../rdf/limits.js';
import { Access, type AccessOptions } from './access.js';
import { BodyMemory } from './body-memory.js';
import { breakOff } from './break-off.js';
import { type AppOptions, createApp } from './create-app.js';
import { createListener, type TlsOptions } from './listener.js';
import { isLoopback } from './local-request.js';
import { messageClasses } from './message-classes.js';
import { Metrics, type MetricsOptions } from './monitoring/metrics.js';
import { isSlow, logRequest, type RequestLogOptions } from './monitoring/request-log.js';
import { notesOf } from './monitoring/request-notes.js';
import { RunningWork } from './monitoring/running-work.js';
import { trackedEndpoint } from './monitoring/tracked-endpoint.js';
import { OpenRequests } from './open-requests.js';

const HEADERS_MILLISECONDS = 60_000;
/** Longer than clients and proxies keep an idle connection, so that they never send on one that we are closing. */
const KEEP_ALIVE_MILLISECONDS = 75_000;
const CANCEL_MILLISECONDS = 1000;

export interface ServerOptions
  extends
    AccessOptions,
    Omit<AppOptions, 'running' | 'metrics' | 'limits' | 'bodyMemory'>,
    RequestLogOptions,
    MetricsOptions {
  /** 0 picks a free one. */
  readonly port: number;
  readonly tls?: TlsOptions;
  readonly limits?: Partial<Limits>;
}

export interface RunningServer {
  /** Without a last slash. */
  readonly url: string;
  /** Takes no more requests, gives those in progress some time, and cancels the rest. The endpoint stays open. */
  close(): Promise<void>;
}

export async function startServer(endpoint: Endpoint, options: ServerOptions): Promise<RunningServer> {
  const limits = resolveLimits(options.limits);
  const { classes, adoptBy } = messageClasses();
  const server = createListener(options.tls, {
    ...classes,
    maxHeaderSize: limits.headerBytes,
    headersTimeout: HEADERS_MILLISECONDS,
    keepAliveTimeout: KEEP_ALIVE_MILLISECONDS,
    requestTimeout: 0, // an upload may take any time while it makes progress
  });
  const { address, port } = await listen(server, options);

  const access = new Access(options, isLoopback(address), endpoint);
  const running = new RunningWork(limits);
  const bodyMemory = new BodyMemory(limits.bodyMemory, access);
  const metrics = new Metrics(endpoint, running, options);
  const open = new OpenRequests((request) => {
    bodyMemory.release(request.response.req);
    metrics.count(request, isSlow(request, options));
    logRequest(request, options);
  });
  server.on('request', (request, response) => {
    open.add(request, response);
    dropIfStalled(request, response, limits);
  });
  const app = createApp(trackedEndpoint(endpoint, running, limits), access, {
    ...options,
    limits,
    running,
    bodyMemory,
    metrics,
  });
  server.on('request', adoptBy(app));

  let closing: Promise<void> | undefined;
  return {
    url: `${options.tls ? 'https' : 'http'}://${isIPv6(address) ? `[${address}]` : address}:${port}`,
    close: () => (closing ??= drain(server, open, running, limits.drainTime)),
  };
}

async function listen(server: Server, { host, port }: ServerOptions): Promise<AddressInfo> {
  try {
    await once(server.listen(port, host), 'listening');
    return server.address() as AddressInfo;
  } catch (cause) {
    const isBusy = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const reason = isBusy ? 'the port is already in use; choose another with --port' : describeSystemError(cause);
    throw new TrimaranError(`cannot listen on ${host}:${port}: ${reason}`, { cause });
  }
}

/** A connection is also silent while we work on its answer, and that is not the client's fault. */
function dropIfStalled(request: IncomingMessage, response: ServerResponse, limits: Limits): void {
  response.setTimeout(limits.stallTime, () => {
    if (request.complete && response.writableLength === 0) return;
    notesOf(response).problem ??= pastLimit('the client has stalled', 'stallTime', limits);
    breakOff(response);
  });
}

async function drain(server: Server, open: OpenRequests, running: RunningWork, milliseconds: number): Promise<void> {
  const closed = once(server.close(), 'close');
  // Otherwise a busy client would go on sending requests over the connection that it has.
  const closeAfter = (response: ServerResponse) => response.headersSent || response.setHeader('Connection', 'close');
  open.responses.forEach(closeAfter);
  server.prependListener('request', (_request, response) => void closeAfter(response));
  await open.idle(milliseconds);

  // They are given the time to answer, so that a writer learns whether its write was committed.
  for (const work of running.all()) work.cancel('the server is shutting down');
  await open.idle(CANCEL_MILLISECONDS);
  open.responses.forEach(breakOff);
  server.closeAllConnections();
  await closed;
}
