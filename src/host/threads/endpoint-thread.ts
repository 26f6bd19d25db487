import { type ResourceLimits, Worker } from 'node:worker_threads';
import { messageOf, StorageError } from '../../base/errors.js';
import type { Opening } from '../endpoint.js';
import type { LocationOptions } from '../locations/open-location.js';
import { Channel } from './channel.js';
import { type SharedStore, storeClosed } from './shared-store.js';

export interface ThreadOptions {
  readonly resourceLimits: ResourceLimits;
  /** For all the stores that a thread has open. */
  readonly cacheBytes: number;
  /** Told when a thread ends without having been closed. */
  readonly onDeath?: (error: Error) => void;
}

/** A worker thread that serves the methods of an `Endpoint` for any number of stores. */
export class EndpointThread {
  readonly channel: Channel;
  readonly exited: Promise<void>;
  readonly #worker: Worker;
  readonly #openings = new Map<SharedStore, Promise<Opening>>();
  readonly #openStores = new Set<SharedStore>();
  #isClosed = false;
  #ping: Promise<void> | undefined;

  /**
   * The thread starts to load its modules at once, before it is known what it will open.
   * @param slot Its place on the lease board of each store.
   */
  constructor(
    { resourceLimits, cacheBytes, onDeath }: ThreadOptions,
    private readonly slot: number,
  ) {
    this.#worker = new Worker(new URL('./worker.js', import.meta.url), { resourceLimits, workerData: { cacheBytes } });
    this.channel = new Channel(this.#worker);
    const die = (cause: unknown) => {
      if (this.channel.hasFailed) return;
      const error = new StorageError(`a worker thread has died: ${messageOf(cause)}`, { cause });
      this.channel.fail(error);
      onDeath?.(error);
    };
    this.#worker.on('error', die);
    this.exited = new Promise((resolve) => {
      this.#worker.once('exit', (code) => {
        if (this.#isClosed) this.channel.fail(new StorageError('the store is closed'));
        else die(`it exited with the code ${code}`);
        resolve();
      });
    });
  }

  get isAlive(): boolean {
    return !this.#isClosed && !this.channel.hasFailed;
  }

  /** Does nothing new if the thread has the store already. */
  open(store: SharedStore, options: LocationOptions = store.optionsToJoin(this.slot)): Promise<Opening> {
    const known = this.#openings.get(store);
    if (known) return known;
    const opening = this.channel.call<Opening>('open', store.key, options);
    this.#openings.set(store, opening);
    opening.then(
      () => this.#openStores.add(store),
      () => this.#openings.delete(store),
    );
    return opening;
  }

  /** Opens the store first if need be. */
  call<Result>(store: SharedStore, method: string, args: readonly unknown[]): Promise<Result> {
    if (store.isClosed) return Promise.reject(storeClosed());
    if (this.#openStores.has(store)) return this.channel.call('use', store.key, method, ...args);
    return this.open(store).then(() => this.call(store, method, args));
  }

  /** Resolves when the thread next takes messages, or has died. */
  ping(): Promise<void> {
    const forget = () => (this.#ping = undefined);
    return (this.#ping ??= this.channel.call('ping').then(forget, forget));
  }

  async closeStore(store: SharedStore): Promise<void> {
    const opening = this.#openings.get(store);
    if (!opening) return;
    await Promise.allSettled([opening]);
    this.#openings.delete(store);
    this.#openStores.delete(store);
    try {
      await this.channel.call('close', store.key);
    } catch (error) {
      if (!this.channel.hasFailed) throw error;
    }
  }

  /** Ending a thread in the middle of an LMDB call aborts the process, so it is ended only once its stores are closed. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled([...this.#openings.keys()].map((store) => this.closeStore(store)));
    await this.#worker.terminate();
  }
}
