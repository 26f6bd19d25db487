import { CancelledError, TimeoutError } from './errors.js';
import { yieldToEventLoop } from './event-loop.js';
import type { Pending } from './maybe-promise.js';

const MOST_MILLISECONDS_WITHOUT_PAUSE = 10;

export interface DeadlineOptions {
  /** Absent or 0 for no limit. */
  readonly timeoutMs?: number;
  /** An AbortSignal, or any object with such a property, as one that reads a flag shared between threads. */
  readonly signal?: { readonly aborted: boolean };
}

/** A signal that works out its state whenever it is asked. */
export function abortedWhen(mustStop: () => boolean): { readonly aborted: boolean } {
  return {
    get aborted() {
      return mustStop();
    },
  };
}

/** Says when long work must stop. Such work starves timers, so it has to ask: at least once a batch. */
export class Deadline {
  #timeoutMs = 0;
  #end = Infinity;
  #nextPause: number;

  constructor(private readonly options: DeadlineOptions = {}) {
    const now = performance.now();
    this.limitTo(options.timeoutMs ?? 0, now);
    this.#nextPause = now + MOST_MILLISECONDS_WITHOUT_PAUSE;
  }

  /** For work that is done for several callers. It is cancelled as soon as one of them would stop. */
  static firstOf(deadlines: readonly Deadline[]): Deadline {
    const signal = abortedWhen(() => {
      const now = performance.now();
      return deadlines.some((deadline) => now > deadline.#end || deadline.options.signal?.aborted === true);
    });
    return new Deadline({ signal });
  }

  /** Sets the time limit, counted from now. 0 is no limit. */
  limitTo(timeoutMs: number, now = performance.now()): void {
    this.#timeoutMs = timeoutMs;
    this.#end = timeoutMs ? now + timeoutMs : Infinity;
  }

  /** Throws if the work has been cancelled or has run out of time. */
  check(now = performance.now()): void {
    if (this.options.signal?.aborted) throw CancelledError.byCaller();
    if (now > this.#end) throw TimeoutError.after(this.#timeoutMs);
  }

  /** Checks, and lets other work run if this has kept the thread for long. */
  pause(now = performance.now()): Pending {
    this.check(now);
    if (now < this.#nextPause) return undefined;
    return yieldToEventLoop().then(() => {
      this.#nextPause = performance.now() + MOST_MILLISECONDS_WITHOUT_PAUSE;
    });
  }
}
