import type { ResourceLimits } from 'node:worker_threads';
import { createLeaseMemory, Leases } from '../../storage/leases.js';
import type { Endpoint, OpenedEndpoint } from '../endpoint.js';
import type { LocationOptions } from '../open-location.js';
import type { RemoteOptions } from '../remote/node-remote-access.js';
import { EndpointThread } from './endpoint-thread.js';
import { type PoolMember, QueryPool } from './query-pool.js';
import { threadSizes } from './thread-sizes.js';
import { WriterThread } from './writer-thread.js';

const WRITER_SLOT = 0;

export interface ThreadedOptions
  extends
    Pick<LocationOptions, 'location' | 'model' | 'pluginModules' | 'limits' | 'signal' | 'onProgress'>,
    RemoteOptions {
  /** The most threads that run queries. */
  readonly queryThreads?: number;
  /** For each thread. By default they follow from the machine's memory. */
  readonly resourceLimits?: ResourceLimits;
  /** The thread's requests have failed. The next request gets a new one. */
  readonly onThreadDeath?: (error: Error) => void;
}

/** Serves a location with one thread that writes and a pool that reads, so the calling thread stays free. */
export async function openThreadedEndpoint({ location, model, ...options }: ThreadedOptions): Promise<OpenedEndpoint> {
  const { queryThreads, cacheBytes, ...defaults } = threadSizes(options.queryThreads);
  const {
    allowRemote,
    importDir,
    pluginModules,
    signal,
    onProgress,
    resourceLimits = defaults.resourceLimits,
  } = options;
  const shared = { location, cacheBytes, allowRemote, importDir, pluginModules, limits: options.limits };
  const threadOptions = { resourceLimits, onDeath: options.onThreadDeath };
  const memory = createLeaseMemory(queryThreads + 1);

  const writer = new WriterThread(threadOptions, {
    ...shared,
    model,
    signal,
    onProgress,
    leaseBoard: { memory, slot: WRITER_SLOT },
  });

  const startReader = (slot: number): PoolMember => {
    const leaseBoard = { memory, slot };
    const thread = new EndpointThread(threadOptions);
    // Starting the slot afresh ends the leases of a thread that has died.
    void thread.exited.then(() => new Leases(leaseBoard));
    return {
      thread,
      opened: writer.opened.then(() => thread.open({ ...shared, readOnly: true, leaseBoard })),
    };
  };
  const readers = new QueryPool(queryThreads, startReader);

  const endpoint: Endpoint = {
    query: (...args) => readers.call('query', ...args),
    format: (...args) => readers.call('format', ...args),
    dump: (...args) => readers.call('dump', ...args),
    backup: (...args) => readers.call('backup', ...args),
    verify: (...args) => readers.call('verify', ...args),
    modelGraph: (request) => readers.call('modelGraph', request),
    modelTrace: (...args) => readers.call('modelTrace', ...args),
    settings: () => readers.call('settings'),
    voidDescription: (...args) => readers.call('voidDescription', ...args),
    counts: (...args) => readers.call('counts', ...args),
    status: () => readers.call('status'),
    prefixes: () => readers.call('prefixes'),
    accounts: () => readers.call('accounts'),
    tokenHolder: (tokenHash) => readers.call('tokenHolder', tokenHash),
    changeAccounts: (change) => writer.call('changeAccounts', change),
    changePrefixes: (request) => writer.call('changePrefixes', request),
    update: (...args) => writer.call('update', ...args),
    load: (...args) => writer.call('load', ...args),
    loadCorpus: (...args) => writer.call('loadCorpus', ...args),
    removeCorpus: () => writer.call('removeCorpus'),
    clear: (...args) => writer.call('clear', ...args),
    reindex: (...args) => writer.call('reindex', ...args),
    model: () => readers.call('model'),
    planModel: (...args) => readers.call('planModel', ...args),
    setModel: (...args) => writer.call('setModel', ...args),
    reloadModel: (...args) => writer.call('reloadModel', ...args),
    // The writer goes last, to free the blocks that the readers held.
    close: () => readers.close().finally(() => writer.close()),
  };
  try {
    const [opened] = await Promise.all([writer.opened, readers.ready()]);
    return { ...opened, endpoint };
  } catch (error) {
    await endpoint.close();
    throw error;
  }
}
