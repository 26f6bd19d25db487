import { CancelledError, UsageError } from '../../base/errors.js';

export const READ_TWICE = 'the rows of a result can be read only once; keep those of toArray()';
export const CLOSED = 'the result has been closed';

/** An answer that was complete before anyone read it. It needs no snapshot, but is read by the rules of one that does. */
export class WholeAnswer<Item> implements AsyncIterable<Item> {
  #isTaken = false;
  #isClosed = false;

  constructor(private readonly batches: readonly Item[]) {}

  /** Its only batch, if nothing stands in the way of reading that. */
  takeOnlyBatch(): Item | undefined {
    if (this.#isTaken || this.#isClosed || this.batches.length !== 1) return undefined;
    this.#isTaken = true;
    return this.batches[0];
  }

  [Symbol.asyncIterator](): AsyncIterator<Item> {
    if (this.#isTaken) throw new UsageError(READ_TWICE);
    this.#isTaken = true;
    let position = 0;
    return {
      next: () => {
        if (position === this.batches.length) return Promise.resolve({ done: true, value: undefined });
        if (this.#isClosed) return Promise.reject(new CancelledError(CLOSED));
        return Promise.resolve({ done: false, value: this.batches[position++] });
      },
    };
  }

  readonly close = (): Promise<void> => {
    this.#isClosed = true;
    return Promise.resolve();
  };
}
