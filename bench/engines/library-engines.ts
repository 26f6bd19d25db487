import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { diskUsage, privateMemoryOf } from '../harness/processes.js';
import { PROJECT } from '../harness/settings.js';
import type { Sample } from '../harness/timing.js';
import type { Engine } from './engine.js';
import { WorkerProcess } from './worker-process.js';

const MEMORY_POLL_MS = 50;

export interface TrimaranEngine extends Engine {
  readonly location: string;
  /** The most bytes of heap and buffers that the load held. */
  readonly peakMemory: number;
  /** Opens the store in a new process. */
  timeOpening(): Promise<Sample>;
}

/** The process that loads the store ends, and another answers the queries, so that their first runs start cold. */
export async function loadTrimaran(file: string, location: string, hasIndexes: boolean): Promise<TrimaranEngine> {
  const loader = await WorkerProcess.start('trimaran.ts');
  let peakMemory = 0;
  const poll = setInterval(() => (peakMemory = Math.max(peakMemory, privateMemoryOf(loader.child))), MEMORY_POLL_MS);
  const load = await loader.call<Sample>('load', file, location, hasIndexes).finally(() => {
    clearInterval(poll);
    return loader.stop();
  });
  let opening: Sample;
  const calls = restarting('trimaran.ts', async (worker) => (opening = await worker.call('open', location)));
  return {
    ...calls,
    version: JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8')).version,
    load,
    diskBytes: diskUsage(location),
    location,
    peakMemory,
    timeOpening: () =>
      calls
        .stop()
        .then(calls.start)
        .then(() => opening),
  };
}

/** Without a location, the peer's store is in memory, and a restart loads it again. */
export async function loadPeer(script: string, file: string, location?: string): Promise<Engine> {
  let [version, load] = ['', undefined as Sample | undefined];
  const calls = restarting(script, async (worker) => {
    version = await worker.call('version');
    if (load && location) await worker.call('open', location);
    else load = await worker.call('load', file, location);
  });
  await calls.start();
  if (location) await calls.stop().then(calls.start); // opening drops the files that the load has left unused
  return { ...calls, version, load: load!, diskBytes: location ? diskUsage(location) : undefined };
}

function restarting(script: string, prepare: (worker: WorkerProcess) => Promise<unknown>) {
  let worker: WorkerProcess | undefined;
  async function stop(): Promise<void> {
    await worker?.stop();
    worker = undefined;
  }
  async function start(): Promise<void> {
    if (worker) return;
    worker = await WorkerProcess.start(script);
    try {
      await prepare(worker);
    } catch (error) {
      await stop();
      throw error;
    }
  }
  return {
    start,
    stop,
    query: (text, keepRows) => worker!.call('query', text, keepRows),
    exportJson: (text) => worker!.call('exportJson', text),
  } satisfies Partial<Engine>;
}
