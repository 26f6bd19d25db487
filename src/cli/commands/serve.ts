import type { Endpoint, OpenedEndpoint } from '../../host/endpoint.js';
import { Jobs } from '../../host/jobs.js';
import { ModelWatcher } from '../../host/model-watcher.js';
import type { RemoteOptions } from '../../host/remote/node-remote-access.js';
import { openThreadedEndpoint, type ThreadedOptions } from '../../host/threads/threaded-endpoint.js';
import { showDiagnostic } from '../../model/model-error.js';
import { CancelledError } from '../../rdf/errors.js';
import type { Limits } from '../../rdf/limits.js';
import type { IndexProgress } from '../../repository/live-model/index-build.js';
import { startServer } from '../../server/start-server.js';
import { type AccessFlags, readAccessFlags } from '../access-flags.js';
import { BuildBar } from '../build-progress.js';
import { createDemoLocation, DEMO_MODEL, describeDemo, loadDemo } from '../demo.js';
import { describePlan } from '../describe-plan.js';
import { report, reportError, reportWarnings } from '../report.js';

const DEFAULT_PORT = 1234;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];
const ECHO_MILLISECONDS = 500;

export interface ServeFlags extends RemoteOptions, AccessFlags {
  readonly location: string;
  readonly model?: string;
  readonly plugin?: readonly string[];
  readonly limit?: Partial<Limits>;
  readonly port?: number;
  readonly host: string;
  readonly demo?: boolean;
}

export async function serve(flags: ServeFlags): Promise<void> {
  if (!flags.demo) return serveUntilStopped(flags);
  const { location, remove } = createDemoLocation();
  try {
    await serveUntilStopped({ ...flags, location, model: flags.model ?? DEMO_MODEL });
  } finally {
    remove();
  }
}

async function serveUntilStopped(flags: ServeFlags): Promise<void> {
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
  const stopping = new AbortController();
  const stopRequested = stopSignal().then(() => stopping.abort());
  const opened = await openUnlessStopped(
    { location, model, allowRemote, importDir, pluginModules, limits },
    stopping.signal,
  );
  if (!opened) return;
  const { endpoint, warnings, settings, pluginMediaTypes } = opened;
  const jobs = new Jobs();
  let watcher: ModelWatcher | undefined;
  try {
    reportWarnings(warnings);
    if (demo) await loadDemo(endpoint);
    watcher = await watchModel(endpoint, jobs);
    const server = await startServer(endpoint, {
      ...options,
      ...access,
      limits,
      pluginMediaTypes,
      allowRemote,
      port: port ?? settings.serverPort ?? DEFAULT_PORT,
      jobs,
      watcher,
      onFault: reportError,
    });
    console.log(`listening on ${server.url}${demo ? describeDemo(server.url) : ''}`);
    await stopRequested;
    await server.close();
  } finally {
    await watcher?.stop();
    await endpoint.close();
  }
}

/** A model that has changed since the last start has its indexes built first, which may take long. */
async function openUnlessStopped(options: ThreadedOptions, signal: AbortSignal): Promise<OpenedEndpoint | undefined> {
  const bar = new BuildBar();
  let logged = 0;
  const log = ({ index, position, indexCount, total }: IndexProgress) => {
    if (total > 0 && position > logged) report(`building index ${position} of ${indexCount}, ${index}`);
    logged = position;
  };
  try {
    return await openThreadedEndpoint({ ...options, signal, onProgress: process.stderr.isTTY ? bar.show : log });
  } catch (error) {
    if (error instanceof CancelledError) return undefined;
    throw error;
  } finally {
    bar.clear();
  }
}

async function watchModel(endpoint: Endpoint, jobs: Jobs): Promise<ModelWatcher | undefined> {
  const { file } = await endpoint.model();
  if (file === undefined) return undefined;
  return new ModelWatcher(endpoint, {
    file,
    jobs,
    onReload(plan) {
      reportWarnings(plan.diagnostics.map(showDiagnostic));
      report(describePlan(`reloaded ${file}`, plan));
    },
    onRefusal(error) {
      reportError(error);
      report('the model in force stays');
    },
  });
}

/** A later signal ends the process at once. One that follows closely is the same, passed on by npm as well. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stopListening = () => STOP_SIGNALS.forEach((signal) => process.off(signal, onSignal));
    const onSignal = () => {
      setTimeout(stopListening, ECHO_MILLISECONDS).unref();
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  });
}
