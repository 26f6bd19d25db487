import { once } from 'node:events';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import type { Endpoint } from '../host/endpoint.js';
import { describeSystemError } from '../host/files.js';
import { TrimaranError } from '../rdf/errors.js';
import { resolveLimits } from '../rdf/limits.js';
import { Access, type AccessOptions } from './access.js';
import { breakOff } from './break-off.js';
import { type AppOptions, createApp } from './create-app.js';
import { createListener, type TlsOptions } from './listener.js';
import { isLoopback } from './local-request.js';
import { messageClasses } from './message-classes.js';

const HEADERS_MILLISECONDS = 60_000;
/** How long a client may neither send its request nor read its answer. */
const STALL_MILLISECONDS = 120_000;
/** Longer than clients and proxies keep an idle connection, so that they never send on one that we are closing. */
const KEEP_ALIVE_MILLISECONDS = 75_000;
const DRAIN_MILLISECONDS = 8000;

export interface ServerOptions extends AccessOptions, AppOptions {
  /** 0 picks a free one. */
  readonly port: number;
  readonly tls?: TlsOptions;
  readonly stallMs?: number;
}

export interface RunningServer {
  /** Without a last slash. */
  readonly url: string;
  /** Takes no more requests, gives those in progress some time, and cancels the rest. The endpoint stays open. */
  close(): Promise<void>;
}

export async function startServer(endpoint: Endpoint, options: ServerOptions): Promise<RunningServer> {
  const { classes, adoptBy } = messageClasses();
  const server = createListener(options.tls, {
    ...classes,
    maxHeaderSize: resolveLimits(options.limits).headerBytes,
    headersTimeout: HEADERS_MILLISECONDS,
    keepAliveTimeout: KEEP_ALIVE_MILLISECONDS,
    requestTimeout: 0, // an upload may take any time while it makes progress
  });
  const { address, port } = await listen(server, options);

  const inProgress = new Set<ServerResponse>();
  server.on('request', (request, response) => {
    dropIfStalled(request, response, options.stallMs ?? STALL_MILLISECONDS);
    inProgress.add(response);
    response.once('close', () => inProgress.delete(response));
  });
  server.on('request', adoptBy(createApp(endpoint, new Access(options, isLoopback(address)), options)));

  return {
    url: `${options.tls ? 'https' : 'http'}://${isIPv6(address) ? `[${address}]` : address}:${port}`,
    close: () => drain(server, inProgress),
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
function dropIfStalled(request: IncomingMessage, response: ServerResponse, milliseconds: number): void {
  response.setTimeout(milliseconds, () => {
    if (!request.complete || response.writableLength > 0) breakOff(response);
  });
}

async function drain(server: Server, inProgress: ReadonlySet<ServerResponse>): Promise<void> {
  const closed = once(server.close(), 'close');
  const deadline = setTimeout(() => {
    for (const response of inProgress) breakOff(response);
    server.closeAllConnections();
  }, DRAIN_MILLISECONDS);
  await Promise.all([...inProgress].map((response) => new Promise((resolve) => response.once('close', resolve))));
  clearTimeout(deadline);
  server.closeAllConnections();
  await closed;
}
