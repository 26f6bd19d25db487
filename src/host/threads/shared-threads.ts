import type { ResourceLimits } from 'node:worker_threads';
import type { OpenedEndpoint } from '../endpoint.js';
import { EndpointThread } from './endpoint-thread.js';
import { QueryPool } from './query-pool.js';
import { SharedStore, type ThreadedLocation } from './shared-store.js';
import { endpointOver } from './thread-calls.js';
import { threadSizes } from './thread-sizes.js';
import { WriterThread } from './writer-thread.js';

export interface SharedThreadsOptions {
  /** The most threads that run queries. */
  readonly queryThreads?: number;
  /** For each thread. By default they follow from the machine's memory. */
  readonly resourceLimits?: ResourceLimits;
  /** The thread's requests have failed. The next request gets a new one. */
  readonly onThreadDeath?: (error: Error) => void;
}

/** One thread that writes and a pool that reads, for any number of locations. The calling thread stays free. */
export class SharedThreads {
  readonly #writer: WriterThread;
  readonly #readers: QueryPool;
  readonly #threadCount: number;
  readonly #stores = new Set<SharedStore>();

  constructor(options: SharedThreadsOptions = {}) {
    const { queryThreads, cacheBytes, ...defaults } = threadSizes(options.queryThreads);
    const { resourceLimits = defaults.resourceLimits, onThreadDeath: onDeath } = options;
    const threadOptions = { resourceLimits, cacheBytes, onDeath };
    this.#threadCount = queryThreads + 1;
    this.#writer = new WriterThread(threadOptions);
    this.#readers = new QueryPool(queryThreads, (slot) => {
      const thread = new EndpointThread(threadOptions, slot);
      void thread.exited.then(() => this.#stores.forEach((store) => store.endLeasesOf(slot)));
      return thread;
    });
  }

  async open(options: ThreadedLocation): Promise<OpenedEndpoint> {
    const store = new SharedStore(options, this.#threadCount);
    // A reader starts meanwhile. If it cannot, the first query says so.
    this.#readers.ready().catch(() => undefined);
    const opening = await this.#writer.open(store);
    this.#stores.add(store);

    let closing: Promise<void> | undefined;
    const endpoint = endpointOver({
      read: (method, ...args) => this.#readers.call(store, method, args),
      write: (method, ...args) => this.#writer.call(store, method, args),
      close: () => (closing ??= this.#closeStore(store)),
    });
    return { ...opening, endpoint };
  }

  /** Also closes the locations that are still open. */
  async close(): Promise<void> {
    for (const store of this.#stores) store.isClosed = true;
    await this.#readers.close().finally(() => this.#writer.close());
  }

  /** The writer goes last, to free the blocks that the readers held. */
  async #closeStore(store: SharedStore): Promise<void> {
    if (store.isClosed) return;
    store.isClosed = true;
    try {
      await this.#readers.closeStore(store).finally(() => this.#writer.closeStore(store));
    } finally {
      this.#stores.delete(store);
    }
  }
}
