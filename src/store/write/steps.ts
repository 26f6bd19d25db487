import type { Deadline } from '../../base/deadline.js';
import type { SnapshotLease, Store, WriteOptions, Writer } from '../store.js';
import type { Transaction } from './transaction.js';

/**
 * Makes one write of the store look like a store: it takes many writes in turn, and reads what they have done. Each is
 * a transaction of its own on top of the last, so one that fails leaves no trace, and earlier versions stay readable.
 */
export class Steps implements Writer {
  #last: Promise<unknown> = Promise.resolve();
  /** The last write that reads wait for. */
  #lastAwaited = this.#last;
  #unfinishedBulk = 0;

  /** @param whole Once that deadline has passed, no step is kept. */
  constructor(
    private readonly store: Store,
    private readonly transaction: Transaction,
    private readonly whole: Deadline,
  ) {}

  /** It does not wait for a bulk write, nor for those behind one, since that write's input may be this very read. */
  async lease(): Promise<Omit<SnapshotLease, 'version'>> {
    await this.#lastAwaited;
    return { snapshot: this.transaction.snapshot, release: () => {} };
  }

  write<Result>(
    work: (transaction: Transaction) => Promise<Result> | Result,
    options: WriteOptions = {},
  ): Promise<Result> {
    if (options.bulk) this.#unfinishedBulk++;
    const result = this.#last.then(() => this.#run(work, options));
    this.#last = result.catch(() => {});
    if (this.#unfinishedBulk === 0) this.#lastAwaited = this.#last;
    return result;
  }

  async #run<Result>(
    work: (transaction: Transaction) => Promise<Result> | Result,
    options: WriteOptions,
  ): Promise<Result> {
    const step = this.store.begin(this.transaction.snapshot, options);
    try {
      this.whole.check();
      const result = await work(step);
      this.whole.check();
      this.transaction.absorb(step);
      return result;
    } catch (error) {
      for (const draft of step.drafts) await draft.abandon();
      throw error;
    } finally {
      if (options.bulk) this.#unfinishedBulk--;
    }
  }
}
