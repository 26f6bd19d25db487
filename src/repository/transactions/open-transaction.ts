import { abortedWhen, Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { TransactionError } from '../../base/errors.js';
import { Steps } from '../../store/write/steps.js';
import type { Transaction } from '../../store/write/transaction.js';
import type { Models } from '../live-model/models.js';
import { Reader } from '../reads/reader.js';

/** The state of a transaction, from its turn as the store's writer until it ends. */
export class OpenTransaction {
  readonly steps: Steps;
  readonly reader: Reader;
  /** Resolves when it ends, to whether its writes are to be kept. */
  readonly outcome: Promise<boolean>;
  isCommitting = false;
  /** Why it ended, unless that was the caller's wish. */
  failure: Error | undefined;
  /** What its calls fail with, once it has ended. */
  #refusal: Error | undefined;
  #settle: (isKept: boolean) => void = () => {};
  readonly #writes = new Set<Promise<unknown>>();
  #lastActive = performance.now();

  constructor(
    transaction: Transaction,
    readonly models: Models,
  ) {
    this.steps = new Steps(transaction, new Deadline({ signal: this.#signal() }));
    this.reader = new Reader(this.steps, models);
    this.outcome = new Promise((settle) => (this.#settle = settle));
  }

  get isOpen(): boolean {
    return !this.#refusal;
  }

  /** For how long it has neither read nor written. A write that waits for its input does neither. */
  get idleMs(): number {
    return performance.now() - this.#lastActive;
  }

  /** The work is cancelled when the transaction ends. */
  async call<Options extends DeadlineOptions, Result>(
    options: Options,
    work: (options: Options) => Promise<Result>,
  ): Promise<Result> {
    if (this.#refusal) throw this.#refusal;
    try {
      return await work({ ...options, signal: this.#signal(options.signal) });
    } catch (error) {
      throw this.#refusal ?? error;
    }
  }

  async write<Options extends DeadlineOptions, Result>(
    options: Options,
    work: (options: Options) => Promise<Result>,
  ): Promise<Result> {
    const write = this.call(options, work);
    this.#writes.add(write);
    try {
      return await write;
    } finally {
      this.#writes.delete(write);
    }
  }

  /** Writes that were not awaited belong to it. If one of those fails, this throws. */
  async finish(): Promise<void> {
    while (this.isOpen && this.#writes.size > 0) await Promise.all(this.#writes);
    if (!this.isOpen) return;
    this.isCommitting = true;
    this.#end(new TransactionError('the transaction has ended; use it, and read its results, inside its callback'));
  }

  rollBack(failure?: Error): void {
    if (!this.isOpen) return;
    this.failure = failure;
    const reason = failure ? `: ${failure.message}` : '';
    this.#end(new TransactionError(`the transaction has been rolled back${reason}`, { cause: failure }));
  }

  #end(refusal: Error): void {
    this.#refusal = refusal;
    this.reader.stop(refusal);
    this.#settle(this.isCommitting);
  }

  /** All work asks its signal often, so that is also the sign of life. */
  #signal(own?: DeadlineOptions['signal']): { readonly aborted: boolean } {
    return abortedWhen(() => {
      this.#lastActive = performance.now();
      return !this.isOpen || own?.aborted === true;
    });
  }
}
