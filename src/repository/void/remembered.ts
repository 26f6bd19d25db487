import { abortedWhen, Deadline } from '../../base/deadline.js';
import { sleep } from '../../base/event-loop.js';
import type { QueryLease } from '../results/query-lease.js';

const MILLISECONDS_PER_CHECK = 20;

/** Whoever asks for a value. */
export interface Caller {
  readonly deadline: Deadline;
  /** On the version that the value is about. */
  readonly lease: QueryLease;
  /** How long after its start work may go on with nobody waiting for it. 0 is no limit. */
  readonly unattendedMs: number;
}

type Work<Value> = (caller: Caller) => Promise<Value>;

/** Values that are costly to work out, for the latest version that was asked for. Callers who meet share the work. */
export class Remembered<Value extends object> {
  #version: unknown;
  readonly #jobs = new Map<string, Job<Value>>();

  /** @param mostVariants How many values of one version are kept. */
  constructor(private readonly mostVariants = 1) {}

  /** The work outlasts a caller who gives up, or a client with little patience would never get an answer. */
  async get(version: unknown, variant: string, caller: Caller, work: Work<Value>): Promise<Value> {
    caller.deadline.check();
    if (version !== this.#version) this.#jobs.clear();
    this.#version = version;

    const known = this.#jobs.get(variant);
    if (known && !known.hasFailed) return known.result(caller.deadline);

    const [oldest] = this.#jobs.keys();
    if (!known && this.#jobs.size >= this.mostVariants) this.#jobs.delete(oldest);
    const job: Job<Value> = new Job(caller, work, () => this.#jobs.get(variant) === job);
    this.#jobs.set(variant, job);
    return job.result(caller.deadline);
  }
}

/** Work with a lease of its own. It goes on while someone waits, and otherwise for a time, if its value would be kept. */
class Job<Value extends object> {
  hasFailed = false;
  #value: Value | undefined;
  #waiting = 0;
  readonly #outcome: Promise<Value>;

  constructor({ lease, unattendedMs }: Caller, work: Work<Value>, isKept: () => boolean) {
    const own = lease.share();
    const end = unattendedMs === 0 ? Infinity : performance.now() + unattendedMs;
    const isWanted = () => this.#waiting > 0 || (isKept() && performance.now() < end);
    const signal = abortedWhen(() => (this.hasFailed ||= own.aborted || !isWanted()));
    // It starts once the first caller waits.
    this.#outcome = Promise.resolve({ deadline: new Deadline({ signal }), lease: own, unattendedMs })
      .then(work)
      .finally(() => own.end());
    this.#outcome.then(
      (value) => (this.#value = value),
      () => (this.hasFailed = true),
    );
  }

  async result(deadline: Deadline): Promise<Value> {
    this.#waiting++;
    try {
      while (!this.#value) {
        await Promise.race([this.#outcome, sleep(MILLISECONDS_PER_CHECK)]);
        deadline.check();
      }
      return this.#value;
    } finally {
      this.#waiting--;
    }
  }
}
