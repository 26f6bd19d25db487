import type { DeadlineOptions } from '../../base/deadline.js';
import { CancelledError } from '../../base/errors.js';

/** Hands on the items of batches one by one. An async generator would take several promises for each. */
export class ItemIterator<Item> implements AsyncIterableIterator<Item> {
  #items: readonly Item[] = [];
  #position = 0;
  #isOver = false;
  /** Calls that come while a batch is being fetched wait their turn. */
  #waiting = 0;
  #lastTurn: Promise<unknown> = Promise.resolve();

  /** @param signal Stops it also in the middle of a batch. */
  constructor(
    private readonly batches: AsyncGenerator<readonly Item[]>,
    private readonly signal?: DeadlineOptions['signal'],
  ) {}

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Item>> {
    if (this.signal?.aborted && !this.#isOver) return this.#cancel();
    if (this.#waiting === 0 && this.#position < this.#items.length) {
      return Promise.resolve({ done: false, value: this.#items[this.#position++] });
    }
    this.#waiting++;
    const take = () => this.#fetchAndTake();
    const turn = this.#lastTurn.then(take, take);
    this.#lastTurn = turn;
    return turn;
  }

  async return(): Promise<IteratorResult<Item>> {
    this.#isOver = true;
    await this.batches.return(undefined);
    this.#items = [];
    return { done: true, value: undefined };
  }

  async #cancel(): Promise<never> {
    await this.return();
    throw CancelledError.byCaller();
  }

  async #fetchAndTake(): Promise<IteratorResult<Item>> {
    try {
      while (!this.#isOver && this.#position >= this.#items.length) {
        const step = await this.batches.next();
        if (step.done) this.#isOver = true;
        else [this.#items, this.#position] = [step.value, 0];
      }
      return this.#isOver ? { done: true, value: undefined } : { done: false, value: this.#items[this.#position++] };
    } finally {
      this.#waiting--;
    }
  }
}

/** The same for items that are all at hand. */
export class ListIterator<Item> implements AsyncIterableIterator<Item> {
  #position = 0;

  constructor(private readonly items: readonly Item[]) {}

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Item>> {
    if (this.#position === this.items.length) return Promise.resolve({ done: true, value: undefined });
    return Promise.resolve({ done: false, value: this.items[this.#position++] });
  }

  return(): Promise<IteratorResult<Item>> {
    this.#position = this.items.length;
    return this.next();
  }
}
