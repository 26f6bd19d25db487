import { type ResourceLimits, Worker } from 'node:worker_threads';
import { messageOf, StorageError } from '../../rdf/errors.js';
import type { Opening } from '../endpoint.js';
import type { LocationOptions } from '../open-location.js';
import { Channel } from './channel.js';

export interface ThreadOptions {
  readonly resourceLimits: ResourceLimits;
  /** Told when a thread ends without having been closed. */
  readonly onDeath?: (error: Error) => void;
}

/** A worker thread that serves the methods of an `Endpoint`. */
export class EndpointThread {
  readonly channel: Channel;
  readonly exited: Promise<void>;
  readonly #worker: Worker;
  #isOpen = false;
  #isClosed = false;
  #ping: Promise<void> | undefined;

  /** The thread starts to load its modules at once, before it is known what it will open. */
  constructor({ resourceLimits, onDeath }: ThreadOptions) {
    this.#worker = new Worker(new URL('./worker.js', import.meta.url), { resourceLimits });
    this.channel = new Channel(this.#worker);
    const die = (cause: unknown) => {
      this.#isOpen = false;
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

  get isOpen(): boolean {
    return this.#isOpen;
  }

  async open(options: LocationOptions): Promise<Opening> {
    const opening = await this.channel.call<Opening>('open', options);
    this.#isOpen = true;
    return opening;
  }

  /** Resolves when the thread next takes messages, or has died. */
  ping(): Promise<void> {
    const forget = () => (this.#ping = undefined);
    return (this.#ping ??= this.channel.call('ping').then(forget, forget));
  }

  /** Ending a thread in the middle of an LMDB call aborts the process, so it is ended only once its store is closed. */
  async close(): Promise<void> {
    this.#isOpen = false;
    this.#isClosed = true;
    try {
      if (!this.channel.hasFailed) await Promise.race([this.exited, this.channel.call('close')]);
    } finally {
      await this.#worker.terminate();
    }
  }
}
