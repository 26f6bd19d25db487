import { CancelledError, TimeoutError } from '../../base/errors.js';

/** A longer timer would fire at once. */
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** A query's hold on its snapshot. It ends at the time limit even if nobody reads on, and then stops the query. */
export class QueryLease {
  /** Why the query was stopped before its end, if it was. */
  failure: Error | undefined;
  /** By `performance.now()`. */
  expiry = Infinity;
  #timeoutMs = 0;
  #stopListening: (() => void) | undefined;

  constructor(
    private readonly open: OpenLeases,
    private release: () => void,
    private readonly signal?: { readonly aborted: boolean },
  ) {
    open.add(this);
  }

  /** So a lease can serve as the signal of a `Deadline`. */
  get aborted(): boolean {
    return this.failure !== undefined || this.signal?.aborted === true;
  }

  /** Another lease, with no signal or time limit. The snapshot is held until both have ended. */
  share(): QueryLease {
    const { release } = this;
    let holders = 2;
    this.release = () => {
      if (--holders === 0) release();
    };
    return new QueryLease(this.open, this.release);
  }

  /** Makes an AbortSignal end it even if nobody reads on. */
  listen(): void {
    const { signal } = this;
    if (!(signal instanceof AbortSignal) || this.#stopListening || !this.open.has(this)) return;
    const stop = () => this.stop(CancelledError.byCaller());
    signal.addEventListener('abort', stop);
    this.#stopListening = () => signal.removeEventListener('abort', stop);
  }

  expireAfter(timeoutMs: number): void {
    if (timeoutMs === 0 || timeoutMs > LONGEST_TIMER_MILLISECONDS) return;
    this.#timeoutMs = timeoutMs;
    this.expiry = performance.now() + timeoutMs;
    this.open.sweepBy(this.expiry);
  }

  expire(): void {
    this.stop(TimeoutError.after(this.#timeoutMs));
  }

  stop(failure: Error): void {
    this.failure ??= failure;
    this.end();
  }

  end(): void {
    this.#stopListening?.();
    if (this.open.delete(this)) this.release();
  }
}

/** The leases that have not ended. They share one timer, since setting and clearing it costs as much as a look-up. */
export class OpenLeases extends Set<QueryLease> {
  #timer: ReturnType<typeof setTimeout> | undefined;
  #nextSweep = Infinity;

  sweepBy(time: number): void {
    if (time >= this.#nextSweep) return;
    clearTimeout(this.#timer);
    this.#nextSweep = time;
    this.#timer = setTimeout(() => this.#sweep(), Math.max(0, Math.ceil(time - performance.now())));
    // A browser's timer is a number, and keeps nothing running.
    if (typeof this.#timer === 'object') this.#timer.unref();
  }

  stopAll(failure: Error): void {
    clearTimeout(this.#timer);
    for (const lease of this) lease.stop(failure);
  }

  #sweep(): void {
    const now = Math.max(this.#nextSweep, performance.now());
    this.#nextSweep = Infinity;
    for (const lease of this) {
      if (lease.expiry <= now) lease.expire();
      else this.sweepBy(lease.expiry);
    }
  }
}
