import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { TransactionError, UsageError } from '../../base/errors.js';
import type { Store } from '../../store/store.js';
import type { Models } from '../live-model/models.js';
import { OpenTransaction } from './open-transaction.js';
import { RepositoryTransaction } from './repository-transaction.js';

const DEFAULT_IDLE_TIMEOUT_MS = 10_000;
const MILLISECONDS_PER_CHECK = 20;
const ADVICE = 'inside the callback, write through the transaction that it is given, and not through the repository';

export interface TransactionOptions extends DeadlineOptions {
  /** It is rolled back once it has done nothing for this long while another write waits. 0 is no limit. */
  readonly idleTimeoutMs?: number;
}

export type TransactionWork<Result> = (transaction: RepositoryTransaction) => Promise<Result> | Result;

/** Follows a callback through its awaits, as Node's `AsyncLocalStorage` does. Browsers have no such thing. */
export interface CallTracker {
  run<Result>(mark: object, callback: () => Result): Result;
  getStore(): unknown;
  disable(): void;
}

/** Makes the store drop a transaction's writes. */
class NotKept extends Error {}

/**
 * A transaction is the store's only writer while its callback runs, so a callback that awaits another write would
 * wait for ever. Such a write is refused where it can be recognized. Otherwise the idle transaction is rolled back.
 */
export class Transactions {
  #current: OpenTransaction | undefined;
  /** Whether a callback is running that has not yet awaited anything. */
  #isStarting = false;
  #writesAdmitted = 0;

  constructor(
    private readonly store: Store,
    private readonly models: Models,
    private readonly tracker?: CallTracker,
  ) {}

  /** To be called for all that will wait for the open transaction. */
  admitWrite(): void {
    const isInside = this.#current?.isOpen && (this.#isStarting || this.tracker?.getStore() === this.#current);
    if (isInside) throw new TransactionError(`this call would wait for the transaction that makes it; ${ADVICE}`);
    this.#writesAdmitted++;
  }

  async run<Result>(work: TransactionWork<Result>, options: TransactionOptions): Promise<Result> {
    if (typeof work !== 'function') throw new UsageError('transaction needs a function to run');
    const deadline = new Deadline(options);
    const writesBefore = this.#writesAdmitted;
    // Boxed, so that the store's turn does not wait for a callback that goes on after its rollback.
    let callback: { readonly result: Promise<Result> } | undefined;
    try {
      await this.store.write(
        async (transaction) => {
          deadline.check();
          const open = new OpenTransaction(transaction, this.models);
          callback = { result: this.#start(open, work) };
          await this.#watch(open, () => {
            deadline.check();
            if (this.#writesAdmitted > writesBefore) refuseIfIdle(open, options);
          });
        },
        { deadline, bulk: true },
      );
    } catch (error) {
      if (!(error instanceof NotKept)) throw error;
    }
    return (callback as { readonly result: Promise<Result> }).result;
  }

  #start<Result>(open: OpenTransaction, work: TransactionWork<Result>): Promise<Result> {
    const callAndFinish = async () => {
      const result = await work(new RepositoryTransaction(open));
      await open.finish();
      return result;
    };
    this.#current = open;
    this.#isStarting = true;
    const result = this.tracker ? this.tracker.run(open, callAndFinish) : callAndFinish();
    this.#isStarting = false;
    result.catch(() => open.rollBack());
    return result;
  }

  /** Returns if the transaction is to be committed. `check` throws if it has to stop. */
  async #watch(open: OpenTransaction, check: () => void): Promise<void> {
    const timer = setInterval(() => {
      try {
        check();
      } catch (error) {
        open.rollBack(error as Error);
      }
    }, MILLISECONDS_PER_CHECK);
    const isKept = await open.outcome;
    clearInterval(timer);
    this.#current = undefined;
    // While it is on, it slows every promise of the process.
    this.tracker?.disable();
    if (!isKept) throw open.failure ?? new NotKept();
    check();
  }
}

function refuseIfIdle(open: OpenTransaction, { idleTimeoutMs = DEFAULT_IDLE_TIMEOUT_MS }: TransactionOptions): void {
  if (!open.isOpen || idleTimeoutMs === 0 || open.idleMs < idleTimeoutMs) return;
  const problem = `the transaction did nothing for ${idleTimeoutMs / 1000} s while another write waited for it`;
  throw new TransactionError(`${problem}; ${ADVICE}`);
}
