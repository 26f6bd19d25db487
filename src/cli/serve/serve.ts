import { once } from 'node:events';
import { CancelledError, TrimaranError } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import type { OpenedEndpoint } from '../../host/endpoint.js';
import { locationAt } from '../../host/locations/location-at.js';
import type { RemoteOptions } from '../../host/remote/node-remote-access.js';
import { DEFAULT_REPOSITORY } from '../../host/repositories/repositories.js';
import { repositorySource } from '../../host/repositories/repository-source.js';
import type { ThreadedLocation } from '../../host/threads/shared-store.js';
import { SharedThreads, type SharedThreadsOptions } from '../../host/threads/shared-threads.js';
import type { IndexProgress } from '../../repository/indexes/index-build.js';
import type { Log, LogFormat } from '../../server/monitoring/log.js';
import type { RequestLogOptions } from '../../server/monitoring/request-log.js';
import { startServer } from '../../server/start-server.js';
import { storeFileIn } from '../../storage/backends/lmdb/store-file.js';
import { importAdvice, isQEndpointDirectory } from '../load/qendpoint/data-directory.js';
import { BuildBar } from '../output/build-progress.js';
import { describeError } from '../output/report.js';
import { type AccessFlags, readAccessFlags } from './access-flags.js';
import { createDemoLocation, DEMO_EXAMPLES, DEMO_MODEL, describeDemo, loadDemo } from './demo.js';
import { readExampleQueries } from './example-queries.js';
import { serverLog } from './server-log.js';
import { watchModel } from './watch-model.js';

const DEFAULT_PORT = 1234;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];
const ECHO_MILLISECONDS = 500;

export interface ServeFlags extends RemoteOptions, AccessFlags, Omit<RequestLogOptions, 'log'> {
  readonly logFormat?: LogFormat;
  readonly location: string;
  readonly model?: string;
  readonly plugin?: readonly string[];
  readonly limit?: Partial<Limits>;
  readonly port?: number;
  readonly host: string;
  readonly examples?: string;
  readonly demo?: boolean;
  readonly name?: string;
}

/** What a server takes from the process around it. */
export interface Surroundings {
  readonly log: Log;
  /** Told where the server listens, once it answers. */
  readonly announce: (text: string) => void;
  /** Stops the server. */
  readonly signal: AbortSignal;
  readonly startThreads: (options: SharedThreadsOptions) => Threads;
}

type Threads = Pick<SharedThreads, 'open' | 'close'>;

export function serve(flags: ServeFlags): Promise<void> {
  return withStopSignal((signal) =>
    serveIn(flags, {
      log: serverLog(flags.logFormat),
      announce: console.log,
      signal,
      startThreads: (options) => new SharedThreads(options),
    }),
  );
}

/** Resolves once the server has stopped. */
export async function serveIn(flags: ServeFlags, surroundings: Surroundings): Promise<void> {
  if (!flags.demo) {
    if (!storeFileIn(flags.location) && isQEndpointDirectory(flags.location)) {
      throw new TrimaranError(importAdvice(flags.location));
    }
    return serveUntilStopped(flags, surroundings);
  }
  const { location, remove } = createDemoLocation();
  try {
    const { model = DEMO_MODEL, examples = DEMO_EXAMPLES } = flags;
    await serveUntilStopped({ ...flags, location, model, examples }, surroundings);
  } finally {
    remove();
  }
}

async function serveUntilStopped(flags: ServeFlags, surroundings: Surroundings): Promise<void> {
  const { log, announce, signal, startThreads } = surroundings;
  const {
    location,
    model,
    allowRemote,
    importDir,
    plugin: pluginModules,
    limit: limits,
    demo,
    port,
    ...options
  } = flags;
  const access = await readAccessFlags(flags);
  const examples = flags.examples === undefined ? [] : await readExampleQueries(flags.examples);
  let threadDeaths = 0;
  const onThreadDeath = ({ message }: Error) => {
    threadDeaths++;
    log({ level: 'error', event: 'thread-died', message });
  };
  const shared = { location, allowRemote, importDir, pluginModules, limits };
  const place = locationAt(location);
  const isNew = !demo && place.folder !== undefined && !storeFileIn(place.folder);
  const link = await place.connect?.();
  const threads = startThreads({ onThreadDeath });
  try {
    const opened = await openUnlessStopped(threads, { ...shared, model }, signal, log);
    if (!opened) return;
    const { endpoint, warnings, settings, pluginMediaTypes } = opened;
    for (const message of warnings) log({ level: 'warn', event: 'model', message });
    if (demo) await loadDemo(endpoint);
    // Another command may have made a store there, such as an import that failed.
    if (isQEndpointDirectory(location) && (await endpoint.status()).quads === 0) {
      log({ level: 'warn', event: 'model', message: importAdvice(location) });
    }
    const server = await startServer(endpoint, {
      ...options,
      ...access,
      examples,
      location: place.folder,
      ping: link && (() => link.ping()),
      limits,
      pluginMediaTypes,
      allowRemote,
      port: port ?? settings.serverPort ?? DEFAULT_PORT,
      // Their watchers take up a changed file, so that no request waits for a build, and a bad file keeps nobody out.
      others: repositorySource({ ...shared, keepModel: true }, (other) => threads.open(other)),
      watchModel: (watched, jobs, repository) => watchModel(watched, jobs, logFor(repository, log)),
      log,
      threadDeaths: () => threadDeaths,
      onFault: (error, requestId) => log({ level: 'error', event: 'fault', message: describeError(error), requestId }),
    });
    if (isNew) log({ level: 'info', event: 'new-store', message: `${location} had no store, so an empty one is made` });
    announce(`listening on ${server.url}${demo ? describeDemo(server.url) : ''}`);
    if (!signal.aborted) await once(signal, 'abort');
    log({ level: 'info', event: 'stopping', message: 'finishing the requests in progress' });
    await server.close();
    await endpoint.close();
  } finally {
    await threads.close().finally(() => link?.close());
  }
}

/** A model that has changed since the last start has its indexes built first, which may take long. */
async function openUnlessStopped(
  threads: Threads,
  options: ThreadedLocation,
  signal: AbortSignal,
  log: Log,
): Promise<OpenedEndpoint | undefined> {
  const bar = new BuildBar();
  let logged = 0;
  const logBuild = ({ index, position, indexCount, total }: IndexProgress) => {
    const message = `building index ${position} of ${indexCount}, ${index}`;
    if (total > 0 && position > logged) log({ level: 'info', event: 'model', message });
    logged = position;
  };
  try {
    return await threads.open({ ...options, signal, onProgress: process.stderr.isTTY ? bar.show : logBuild });
  } catch (error) {
    if (error instanceof CancelledError) return undefined;
    throw error;
  } finally {
    bar.clear();
  }
}

function logFor(repository: string, log: Log): Log {
  return repository === DEFAULT_REPOSITORY ? log : (entry) => log({ ...entry, repository });
}

/** A later signal ends the process at once. One that follows closely is the same, passed on by npm as well. */
async function withStopSignal(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const stopping = new AbortController();
  const stopListening = () => STOP_SIGNALS.forEach((signal) => process.off(signal, onSignal));
  const onSignal = () => {
    setTimeout(stopListening, ECHO_MILLISECONDS).unref();
    stopping.abort();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  try {
    await work(stopping.signal);
  } finally {
    if (!stopping.signal.aborted) stopListening();
  }
}
