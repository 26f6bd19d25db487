import { TimeoutError } from '../../rdf/errors.js';

/** A longer timer would fire at once. */
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** A query's hold on its snapshot. It ends at the time limit even if nobody reads on, and then stops the query. */
export class QueryLease {
  /** Why the query was stopped before its end, if it was. */
  failure: Error | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly release: () => void,
    private readonly signal?: { readonly aborted: boolean },
  ) {}

  /** So a lease can serve as the signal of a `Deadline`. */
  get aborted(): boolean {
    return this.failure !== undefined || this.signal?.aborted === true;
  }

  expireAfter(timeoutMs: number): void {
    if (timeoutMs === 0 || timeoutMs > LONGEST_TIMER_MILLISECONDS) return;
    const expire = () => this.stop(new TimeoutError(`the time limit of ${timeoutMs / 1000} s has passed`));
    this.#timer = setTimeout(expire, timeoutMs);
    // A browser's timer is a number, and keeps nothing running.
    if (typeof this.#timer === 'object') this.#timer.unref();
  }

  stop(failure: Error): void {
    this.failure ??= failure;
    this.end();
  }

  end(): void {
    clearTimeout(this.#timer);
    this.release();
  }
}
