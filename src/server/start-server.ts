import { once } from 'node:events';
import type { Server, ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { TrimaranError } from '../base/errors.js';
import { resolveLimits } from '../base/limits.js';
import type { Endpoint } from '../host/endpoint.js';
import { describeSystemError } from '../host/files.js';
import { Jobs } from '../host/jobs.js';
import { DEFAULT_REPOSITORY } from '../host/repositories/repositories.js';
import type { RepositorySource } from '../host/repositories/repository-source.js';
import { Access, type AccessOptions } from './access/access.js';
import { isLoopback } from './access/local-request.js';
import { createApp } from './create-app.js';
import { createListener, type TlsOptions } from './http/listener.js';
import { messageClasses } from './http/message-classes.js';
import { ServerFigures } from './monitoring/server-figures.js';
import { ServedRepositories, type ServedRepositoriesOptions } from './repositories/served-repositories.js';
import { serverSource } from './repositories/server-source.js';
import { Site, type SiteOptions } from './site.js';

const HEADERS_MILLISECONDS = 60_000;
/** Longer than clients and proxies keep an idle connection, so that they never send on one that we are closing. */
const KEEP_ALIVE_MILLISECONDS = 75_000;

export interface ServerOptions extends AccessOptions, SiteOptions, Omit<ServedRepositoriesOptions, 'serverFigures'> {
  /** 0 picks a free one. */
  readonly port: number;
  readonly tls?: TlsOptions;
  /** Where the repositories besides the default one are. Without it there are none. */
  readonly others?: RepositorySource;
  /** How many worker threads have died. */
  readonly threadDeaths?: () => number;
}

export interface RunningServer {
  /** Without a last slash. */
  readonly url: string;
  /** Takes no more requests, gives those in progress some time, and cancels the rest. The default repository stays open. */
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
  const jobs = new Jobs();
  const watcher = await options.watchModel?.(endpoint, jobs, DEFAULT_REPOSITORY);
  const { address, port } = await listen(server, options).catch(async (error: unknown) => {
    await watcher?.stop();
    throw error;
  });

  const site = new Site(new Access(options, isLoopback(address), endpoint), options);
  const source = serverSource(endpoint, options.others);
  const repositories = new ServedRepositories(source, site, options);
  const serverFigures = new ServerFigures(() => ({
    threadDeaths: options.threadDeaths?.() ?? 0,
    openRepositories: repositories.openCount,
  }));
  const app = createApp(endpoint, site, { ...options, jobs, watcher, repositories, serverFigures });
  server.on('request', adoptBy(app));

  const close = async () => {
    await drain(server, site);
    await Promise.all([watcher?.stop(), repositories.closeAll()]);
  };
  let closing: Promise<void> | undefined;
  return {
    url: `${options.tls ? 'https' : 'http'}://${isIPv6(address) ? `[${address}]` : address}:${port}`,
    close: () => (closing ??= close()),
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

async function drain(server: Server, { requests, eventStreams, limits }: Site): Promise<void> {
  const closed = once(server.close(), 'close');
  // Otherwise a busy client would go on sending requests over the connection that it has.
  const closeAfter = (response: ServerResponse) => response.headersSent || response.setHeader('Connection', 'close');
  requests.responses.forEach(closeAfter);
  server.prependListener('request', (_request, response) => void closeAfter(response));
  eventStreams.close();
  await requests.idle(limits.drainTime);
  await requests.cancel('the server is shutting down');
  server.closeAllConnections();
  await closed;
}
