import type { Opening } from '../endpoint.js';
import type { LocationOptions } from '../open-location.js';
import { EndpointThread, type ThreadOptions } from './endpoint-thread.js';

/** The one thread that writes. If it dies, as when an update fills its heap, the next write starts another. */
export class WriterThread {
  readonly opened: Promise<Opening>;
  #thread: EndpointThread;
  #replacing: Promise<void> | undefined;
  #isClosed = false;

  constructor(
    private readonly threadOptions: ThreadOptions,
    private readonly options: LocationOptions,
  ) {
    this.#thread = new EndpointThread(threadOptions);
    this.opened = this.#thread.open(options);
  }

  async call<Result>(method: string, ...args: unknown[]): Promise<Result> {
    if (!this.#thread.isOpen && !this.#isClosed) {
      this.#replacing ??= this.#replace().finally(() => (this.#replacing = undefined));
      await this.#replacing;
    }
    return this.#thread.channel.call(method, ...args);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled([this.#replacing]);
    await this.#thread.close();
  }

  async #replace(): Promise<void> {
    await this.#thread.exited;
    this.#thread = new EndpointThread(this.threadOptions);
    try {
      await this.#thread.open({ ...this.options, model: undefined, signal: undefined, resume: true });
    } catch (error) {
      await this.#thread.close();
      throw error;
    }
  }
}
