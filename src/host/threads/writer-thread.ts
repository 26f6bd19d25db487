import type { Opening } from '../endpoint.js';
import { EndpointThread, type ThreadOptions } from './endpoint-thread.js';
import { type SharedStore, WRITER_SLOT } from './shared-store.js';

/**
 * The one thread that writes. The writes of different stores take turns in it, as queries do in theirs.
 * If it dies, as when an update fills its heap, the next write starts another.
 */
export class WriterThread {
  #thread: EndpointThread;
  #replacing: Promise<EndpointThread> | undefined;
  #isClosed = false;

  constructor(private readonly options: ThreadOptions) {
    this.#thread = new EndpointThread(options, WRITER_SLOT);
  }

  async open(store: SharedStore): Promise<Opening> {
    const thread = await this.#living();
    try {
      return await thread.open(store, store.firstOptions);
    } catch (error) {
      if (!thread.isAlive) await this.closeStore(store).catch(() => undefined);
      throw error;
    }
  }

  async call<Result>(store: SharedStore, method: string, args: readonly unknown[]): Promise<Result> {
    const thread = this.#thread.isAlive ? this.#thread : await this.#living();
    return thread.call(store, method, args);
  }

  /** A thread that has died has left its claim on the store, which only its successor can give up. */
  async closeStore(store: SharedStore): Promise<void> {
    const thread = await this.#living();
    await thread.open(store);
    await thread.closeStore(store);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#replacing;
    await this.#thread.close();
  }

  async #living(): Promise<EndpointThread> {
    if (this.#thread.isAlive || this.#isClosed) return this.#thread;
    return (this.#replacing ??= this.#replace());
  }

  async #replace(): Promise<EndpointThread> {
    await this.#thread.exited;
    this.#replacing = undefined;
    return (this.#thread = new EndpointThread(this.options, WRITER_SLOT));
  }
}
