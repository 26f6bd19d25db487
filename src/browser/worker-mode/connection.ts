import { StorageError } from '../../base/errors.js';
import { Channel } from '../../channel/channel.js';
import { LeasedStream } from '../../repository/results/leased-stream.js';
import { OpenLeases, QueryLease } from '../../repository/results/query-lease.js';
import { portOf } from './port.js';
import { SignalSender } from './signals.js';
import { decode, encode } from './value-codec.js';
import { SERVICE } from './worker-service.js';

/** The page's line to its worker. */
export class Connection {
  isClosed = false;
  readonly #channel: Channel;
  readonly #ready: Promise<void>;
  readonly #leases = new OpenLeases();
  readonly #signals = new SignalSender((id) => void this.#channel.call('abort', id).catch(ignore));

  constructor(private readonly worker: Worker) {
    const service = { ready: ignore };
    this.#channel = new Channel(portOf(worker), service);
    this.#ready = new Promise((resolve) => {
      service.ready = resolve;
      worker.addEventListener('error', ({ message }) => {
        this.#fail(new StorageError(`the worker has failed: ${message ?? 'its script could not be loaded'}`));
        resolve();
      });
    });
  }

  async open(options: object): Promise<void> {
    await this.#ready;
    await this.call(SERVICE, 'open', options);
  }

  async call<Result>(target: number, method: string, ...args: unknown[]): Promise<Result> {
    return decode(await this.#channel.call('call', target, method, encode(args, this.#signals))) as Result;
  }

  /** For a call whose failure changes nothing, or shows in a later one. */
  tell(target: number, method: string, ...args: unknown[]): void {
    this.call(target, method, ...args).catch(ignore);
  }

  /** Like a stream of the repository itself, it is read once, and lets go of its snapshot also when it becomes garbage. */
  leased<Item>(items: AsyncIterable<Item>, release: () => unknown): LeasedStream<Item> {
    return new LeasedStream(items, new QueryLease(this.#leases, release));
  }

  close(): void {
    this.isClosed = true;
    this.#fail(new StorageError('the store is closed'));
  }

  #fail(error: Error): void {
    this.#channel.fail(error);
    this.#leases.stopAll(error);
    this.worker.terminate();
  }
}

export function closeStream(stream: AsyncIterable<unknown>): void {
  void stream[Symbol.asyncIterator]().return?.();
}

function ignore(): void {}
