import type { Deadline } from '../../base/deadline.js';
import type { Snapshot } from '../snapshot.js';
import type { Transaction } from './transaction.js';
import type { Work, WriteOptions, Writer } from './writer.js';

/** Makes one write of the store look like a store: it takes many writes in turn, and reads what they have done. */
export class Steps implements Writer {
  #last: Promise<unknown> = Promise.resolve();
  /** The last write that reads wait for. */
  #lastAwaited = this.#last;
  #unfinishedBulk = 0;

  /** @param whole Once that deadline has passed, no step is kept. */
  constructor(
    private readonly transaction: Transaction,
    private readonly whole: Deadline,
  ) {}

  /** It does not wait for a bulk write, nor for those behind one, since that write's input may be this very read. */
  async lease(): Promise<{ snapshot: Snapshot; release: () => void }> {
    await this.#lastAwaited;
    return { snapshot: this.transaction.snapshot, release: () => {} };
  }

  write<Result>(work: Work<Result>, options: WriteOptions<Result> = {}): Promise<Result> {
    if (options.bulk) this.#unfinishedBulk++;
    const result = this.#last.then(() => this.#run(work, options));
    this.#last = result.catch(() => {});
    if (this.#unfinishedBulk === 0) this.#lastAwaited = this.#last;
    return result;
  }

  async #run<Result>(work: Work<Result>, { deadline, bulk }: WriteOptions<Result>): Promise<Result> {
    try {
      this.whole.check();
      return await this.transaction.inStep(async (step) => {
        const result = await work(step);
        this.whole.check();
        return result;
      }, deadline);
    } finally {
      if (bulk) this.#unfinishedBulk--;
    }
  }
}
