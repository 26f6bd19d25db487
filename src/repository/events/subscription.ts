import { yieldToEventLoop } from '../../base/event-loop.js';
import { Turns } from '../../base/turns.js';
import type { Backlog } from './backlog.js';

const END = { done: true, value: undefined } as const;

/**
 * Events, each worked out when it is asked for. They end quietly when the loop is left, when the signal is aborted, and
 * when this or the repository is closed. `close` one that you will not read.
 */
export interface Subscription<Event> extends AsyncIterableIterator<Event> {
  /** The number of commits that the store had seen at the start. */
  readonly version: number;
  /** Also ends a `next` that is waiting. */
  close(): Promise<void>;
}

export class OpenSubscription<Event> implements Subscription<Event> {
  readonly version: number;
  readonly #reads = new Turns();
  #pendingReads = 0;
  #first: IteratorResult<Event> | undefined;

  /** @param stopper Aborting it ends the subscription, and the other way round. */
  constructor(
    private readonly events: AsyncIterator<Event>,
    private readonly backlog: Backlog,
    private readonly stopper: AbortController,
  ) {
    this.version = backlog.current.version;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Event>> {
    this.#pendingReads++;
    return this.#reads.take(() => this.#read()).finally(() => this.#pendingReads--);
  }

  async return(): Promise<IteratorResult<Event>> {
    await this.close();
    return END;
  }

  close(): Promise<void> {
    this.stopper.abort();
    return this.#reads.idle();
  }

  /** Works out the first event now, so that a fault shows before any is read. */
  async prepareFirst(): Promise<this> {
    this.#first = await this.next();
    return this;
  }

  /** Resolves once a reader that keeps asking has had all that was waiting. */
  async drain(): Promise<void> {
    this.backlog.end();
    do {
      await this.#reads.idle();
      await yieldToEventLoop();
    } while (this.#pendingReads > 0 && !this.#isStopped());
  }

  async #read(): Promise<IteratorResult<Event>> {
    if (this.#isStopped()) return END;
    this.backlog.setBeingRead(true);
    try {
      const item = this.#first ?? (await this.events.next());
      this.#first = undefined;
      if (item.done) this.stopper.abort();
      return this.#isStopped() ? END : item;
    } catch (error) {
      // Work that was under way has lost its snapshot.
      if (this.#isStopped()) return END;
      this.stopper.abort();
      throw error;
    } finally {
      this.backlog.setBeingRead(false);
    }
  }

  #isStopped(): boolean {
    return this.stopper.signal.aborted;
  }
}
