import { decodeError, type EncodedError, encodeError, type ErrorClasses } from './error-codec.js';
import { Outbox, type Port } from './outbox.js';
import { type Listener, pack, type Package, unpack } from './packing.js';

/** A call on the other side's service, or on one of the streams that it has sent. */
interface Call {
  readonly kind: 'call';
  readonly id: number;
  readonly target: number;
  readonly method: string;
  readonly args: unknown;
}

type Message =
  | Call
  | { readonly kind: 'news'; readonly id: number; readonly value: unknown }
  | { readonly kind: 'result'; readonly id: number; readonly value: unknown }
  | { readonly kind: 'error'; readonly id: number; readonly error: EncodedError };

interface PendingCall {
  readonly since: number;
  readonly resolve: (value: unknown) => void;
  readonly reject: (error: Error) => void;
}

const SERVICE = 0;
const END = { done: true, value: undefined } as const;

/**
 * Calls between two threads, in both directions. Arguments and results are plain data, in which
 * - an async iterable arrives as a stream that is read one item ahead, and no further. Reading one that has the
 *   property `isMostlyWaiting` does not count as work;
 * - a function is a listener: it is told plain data while its call lasts, and gives nothing back;
 * - an `AbortSignal` arrives as a flag that busy code can read;
 * - a large `Uint8Array` that fills its buffer is moved, not copied.
 *
 * A stream among the arguments lasts as long as its call. A stream in a result must be finished or closed.
 */
export class Channel {
  /** Those that arrive as themselves, besides the library's. */
  protected readonly errorClasses: ErrorClasses = {};
  readonly #pending = new Map<number, PendingCall>();
  readonly #waiting = new Map<number, PendingCall>();
  readonly #streams = new Map<number, AsyncIterator<unknown>>();
  readonly #listeners = new Map<number, Listener>();
  readonly #outbox: Outbox<Message>;
  #lastId = SERVICE;
  #failure: Error | undefined;
  #lastHeard = 0;

  constructor(
    port: Port,
    private readonly service: object = {},
  ) {
    this.#outbox = new Outbox(port, (message, error) => this.#reportUnsent(message, error));
    port.on('message', (messages) => {
      this.#lastHeard = performance.now();
      for (const message of messages as Message[]) this.#receive(message);
    });
  }

  /** How many calls the other side is working on. */
  get pendingCalls(): number {
    return this.#pending.size;
  }

  /** When the oldest of them was made, by `performance.now()`. */
  get busySince(): number | undefined {
    const [oldest] = this.#pending.values();
    return this.#pending.size > 0 ? oldest.since : undefined;
  }

  /** For how long the other side has had work and has sent nothing. */
  get silentMilliseconds(): number {
    const { busySince } = this;
    return busySince === undefined ? 0 : performance.now() - Math.max(busySince, this.#lastHeard);
  }

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  call<Result>(method: string, ...args: unknown[]): Promise<Result> {
    return this.#call(SERVICE, method, args) as Promise<Result>;
  }

  /** For when the other side is gone: fails all calls, present and future. */
  fail(error: Error): void {
    this.#failure ??= error;
    for (const calls of [this.#pending, this.#waiting]) {
      for (const { reject } of calls.values()) reject(error);
      calls.clear();
    }
  }

  async #call(target: number, method: string, args: unknown[], calls = this.#pending): Promise<unknown> {
    if (this.#failure) throw this.#failure;
    const id = ++this.#lastId;
    const { packed, buffers, release } = this.#pack(args);
    try {
      return await new Promise((resolve, reject) => {
        calls.set(id, { since: performance.now(), resolve, reject });
        const call = { kind: 'call', id, target, method, args: packed } as const;
        // The reader of a stream asks for the next item just before it gets busy with this one.
        if (target === SERVICE) this.#outbox.sendAfterTurn(call, buffers);
        else this.#outbox.sendNow(call);
      });
    } finally {
      release();
    }
  }

  #receive(message: Message): void {
    if (message.kind === 'call') return void this.#answer(message);
    if (message.kind === 'news') return this.#listeners.get(message.id)?.(message.value);
    const calls = this.#waiting.has(message.id) ? this.#waiting : this.#pending;
    const call = calls.get(message.id);
    calls.delete(message.id);
    if (message.kind === 'result') call?.resolve(this.#unpack(message.value));
    else call?.reject(decodeError(message.error, this.errorClasses));
  }

  async #answer({ id, target, method, args }: Call): Promise<void> {
    try {
      const result = await (target === SERVICE ? this.#serve(method, args) : this.#serveStream(target, method));
      const { packed, buffers } = this.#pack(result);
      this.#outbox.sendAfterTask({ kind: 'result', id, value: packed }, buffers);
    } catch (error) {
      this.#outbox.sendAfterTask({ kind: 'error', id, error: encodeError(error) });
    }
  }

  #reportUnsent({ kind, id }: Message, error: unknown): void {
    const failure = { kind: 'error', id, error: encodeError(error) } as const;
    if (kind === 'call') this.#receive(failure);
    else if (kind !== 'news') this.#outbox.sendNow(failure);
  }

  #serve(method: string, args: unknown): unknown {
    const methods = this.service as Record<string, (...args: unknown[]) => unknown>;
    return methods[method](...(this.#unpack(args) as unknown[]));
  }

  async #serveStream(id: number, method: string): Promise<IteratorResult<unknown> | void> {
    if (method === 'return') return this.#closeStream(id);
    const stream = this.#streams.get(id);
    if (!stream) throw new Error('a stream was read after its end');
    let item: IteratorResult<unknown> = END;
    try {
      item = await stream.next();
      return item;
    } finally {
      if (item.done) this.#streams.delete(id);
    }
  }

  async #closeStream(id: number): Promise<void> {
    const stream = this.#streams.get(id);
    this.#streams.delete(id);
    await stream?.return?.();
  }

  #pack(value: unknown): Package {
    const sendStream = (stream: AsyncIterable<unknown>) => {
      const id = ++this.#lastId;
      this.#streams.set(id, stream[Symbol.asyncIterator]());
      return { id, close: () => void this.#closeStream(id).catch(ignore) };
    };
    const sendListener = (listener: Listener) => {
      const id = ++this.#lastId;
      this.#listeners.set(id, listener);
      return { id, close: () => void this.#listeners.delete(id) };
    };
    return pack(value, sendStream, sendListener);
  }

  #unpack(packed: unknown): unknown {
    const listener = (id: number) => (value: unknown) => this.#outbox.sendNow({ kind: 'news', id, value });
    return unpack(packed, (id, isMostlyWaiting) => this.#readStream(id, isMostlyWaiting), listener);
  }

  /** Not a generator, which would not close its source if it were closed before its first item. */
  #readStream(id: number, isMostlyWaiting: boolean): AsyncIterableIterator<unknown> {
    const calls = isMostlyWaiting ? this.#waiting : this.#pending;
    const request = () => this.#call(id, 'next', [], calls) as Promise<IteratorResult<unknown>>;
    let ahead: Promise<IteratorResult<unknown>> | undefined;
    const stream: AsyncIterableIterator<unknown> = {
      [Symbol.asyncIterator]: () => stream,
      next: async () => {
        const item = await (ahead ?? request());
        if (item.done) return item;
        ahead = request();
        ahead.catch(ignore); // its failure belongs to the next read, if there is one
        return item;
      },
      return: async () => {
        await this.#call(id, 'return', []).catch(ignore);
        return END;
      },
    };
    return stream;
  }
}

function ignore(): void {}
