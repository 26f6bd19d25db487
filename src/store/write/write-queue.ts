import { UnavailableError } from '../../base/errors.js';
import type { Transaction } from './transaction.js';
import type { DataWrite, Work, WriteOptions } from './writer.js';

/** Tells a write's caller its result. That has to wait for the commit. */
export type Acknowledge = () => void;

export interface QueuedWrite extends WriteOptions<Acknowledge> {
  readonly run: (transaction: Transaction) => Promise<Acknowledge>;
  readonly fail: (error: unknown) => void;
  /** Is taken away if the write has to be made alone. */
  asData?: DataWrite<Acknowledge>;
  hasLostRace?: boolean;
}

/** The writes that wait for their turn. */
export class WriteQueue {
  #writes: QueuedWrite[] = [];

  get waiting(): readonly QueuedWrite[] {
    return this.#writes;
  }

  /** Settles when the write is acknowledged or failed. */
  add<Result>(work: Work<Result>, options: WriteOptions<Result>): Promise<Result> {
    const { deadline, bulk, asData, isRepeatable = asData !== undefined } = options;
    return new Promise((resolve, fail) => {
      const run = async (transaction: Transaction) => {
        const result = await work(transaction);
        return () => resolve(result);
      };
      const queuedData: QueuedWrite['asData'] = asData && {
        changes: (snapshot) => asData.changes(snapshot),
        result: (counts) => () => resolve(asData.result(counts)),
      };
      this.#writes.push({ deadline, bulk, isRepeatable, run, asData: queuedData, fail });
    });
  }

  /** The first write, if it passes the test. */
  takeIf(test: (write: QueuedWrite) => boolean): QueuedWrite | undefined {
    return this.#writes.length > 0 && test(this.#writes[0]) ? this.#writes.shift() : undefined;
  }

  /** Ahead of all others. */
  putBack(writes: readonly QueuedWrite[]): void {
    this.#writes = [...writes, ...this.#writes];
  }

  /** An outage fails them all. Otherwise each would wait it out in turn, and the last for hours. */
  failFirst(error: unknown): void {
    const count = error instanceof UnavailableError ? this.#writes.length : 1;
    for (const write of this.#writes.splice(0, count)) write.fail(error);
  }

  dropExpired(): void {
    this.#writes = this.#writes.filter(({ deadline, fail }) => {
      try {
        deadline?.check();
        return true;
      } catch (error) {
        fail(error);
        return false;
      }
    });
  }
}
