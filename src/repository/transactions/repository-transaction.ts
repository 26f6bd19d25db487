import type { DeadlineOptions } from '../../base/deadline.js';
import { TransactionError } from '../../base/errors.js';
import { QuadStore, type ReadWork, type WriteWork } from '../quad-store.js';
import type { OpenTransaction } from './open-transaction.js';

/** Reads and writes that nobody else sees before the commit. A write that fails leaves the earlier ones as they are. */
export class RepositoryTransaction extends QuadStore {
  readonly #open: OpenTransaction;

  constructor(open: OpenTransaction) {
    super();
    this.#open = open;
  }

  /** Drops all its writes and ends it. `transaction` then resolves to whatever the callback returns. */
  rollback(): void {
    if (this.#open.isCommitting) throw new TransactionError('the transaction has ended, and cannot be rolled back');
    this.#open.rollBack();
  }

  protected reading<Options extends DeadlineOptions, Result>(options: Options, work: ReadWork<Options, Result>) {
    return this.#open.call(options, (options) => work(this.#open.reader, options));
  }

  protected writing<Options extends DeadlineOptions, Result>(options: Options, work: WriteWork<Options, Result>) {
    const { steps, models } = this.#open;
    return this.#open.write(options, (options) => work(steps, models, options));
  }
}
