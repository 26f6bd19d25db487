import { CancelledError, UsageError } from '../../base/errors.js';
import type { QueryLease } from './query-lease.js';
import { CLOSED, READ_TWICE } from './whole-answer.js';

const END = { done: true, value: undefined } as const;

const abandoned = new FinalizationRegistry<QueryLease>((lease) => lease.end());

/** Hands on a query's batches, and ends its lease when they end, fail, are left early or become garbage. */
export class LeasedStream<Item> implements AsyncIterableIterator<Item> {
  readonly #source: AsyncIterator<Item>;
  #peeked: IteratorResult<Item> | undefined;
  #isOver = false;
  #isTaken = false;

  constructor(
    source: AsyncIterable<Item>,
    private readonly lease: QueryLease,
  ) {
    this.#source = source[Symbol.asyncIterator]();
    lease.listen();
    abandoned.register(this, lease, this);
  }

  /** Computes as far as the first item that counts, and keeps that for the reader. False if there is none. */
  async start(counts: (item: Item) => boolean): Promise<boolean> {
    let first = await this.next();
    while (!first.done && !counts(first.value)) first = await this.next();
    this.#peeked = first;
    return !first.done;
  }

  [Symbol.asyncIterator](): this {
    if (this.#isTaken) throw new UsageError(READ_TWICE);
    this.#isTaken = true;
    return this;
  }

  async next(): Promise<IteratorResult<Item>> {
    if (this.#isOver) return END;
    try {
      if (this.lease.failure) throw this.lease.failure;
      const step = this.#peeked ?? (await this.#source.next());
      this.#peeked = undefined;
      if (step.done) await this.return();
      return step;
    } catch (error) {
      await this.return();
      // Once the lease is gone, so may the blocks be: report the cause.
      throw this.lease.failure ?? error;
    }
  }

  async return(): Promise<IteratorResult<Item>> {
    this.#isOver = true;
    abandoned.unregister(this);
    try {
      await this.#source.return?.();
    } finally {
      this.lease.end();
    }
    return END;
  }

  /** Whoever reads on gets an error, so that a part of the rows cannot pass for all. */
  async close(): Promise<void> {
    if (this.#isOver) return;
    this.lease.stop(new CancelledError(CLOSED));
    await this.#source.return?.();
  }
}
