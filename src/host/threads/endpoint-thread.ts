import { type ResourceLimits, Worker } from 'node:worker_threads';
import { StorageError } from '../../rdf/errors.js';
import type { Opening } from '../endpoint.js';
import type { LocationOptions } from '../open-location.js';
import { Channel } from './channel.js';

/** A worker thread that serves the methods of an `Endpoint`. */
export class EndpointThread {
  readonly channel: Channel;
  readonly exited: Promise<void>;
  readonly #worker: Worker;
  #isOpen = false;

  /** The thread starts to load its modules at once, before it is known what it will open. */
  constructor(resourceLimits: ResourceLimits) {
    this.#worker = new Worker(new URL('./worker.js', import.meta.url), { resourceLimits });
    this.channel = new Channel(this.#worker);
    this.#worker.on('error', (cause) => {
      this.#isOpen = false;
      this.channel.fail(new StorageError(`a worker thread has died: ${cause.message}`, { cause }));
    });
    this.exited = new Promise((resolve) => {
      this.#worker.once('exit', () => {
        this.#isOpen = false;
        this.channel.fail(new StorageError('the store is closed'));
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

  /** Ending a thread in the middle of an LMDB call aborts the process, so it is ended only once its store is closed. */
  async close(): Promise<void> {
    this.#isOpen = false;
    try {
      if (!this.channel.hasFailed) await Promise.race([this.exited, this.channel.call('close')]);
    } finally {
      await this.#worker.terminate();
    }
  }
}
