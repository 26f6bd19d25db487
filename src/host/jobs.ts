/** Long work that can be watched and cancelled. Jobs are known only to the process that runs them. */
import { randomUUID } from 'node:crypto';
import { CancelledError, TrimaranError } from '../base/errors.js';
import type { IndexProgress } from '../repository/indexes/index-build.js';

const ENDED_JOBS_REMEMBERED = 20;

export interface JobStatus {
  readonly id: string;
  /** `model` is a model that was sent, and `reload` one that was saved. */
  readonly kind: 'reindex' | 'model' | 'reload' | 'dump';
  readonly state: 'running' | 'cancelling' | 'done' | 'failed' | 'cancelled';
  readonly startedAt: string;
  readonly endedAt?: string;
  /** Absent until it builds an index. */
  readonly progress?: IndexProgress;
  readonly result?: unknown;
  readonly error?: string;
}

export type JobWork<Result> = (signal: AbortSignal, onProgress: (progress: IndexProgress) => void) => Promise<Result>;

export class Job<Result = unknown> {
  readonly result: Promise<Result>;
  /** Never rejects. */
  readonly ended: Promise<void>;
  readonly #controller = new AbortController();
  #status: JobStatus;

  constructor(kind: JobStatus['kind'], work: JobWork<Result>) {
    this.#status = { id: randomUUID(), kind, state: 'running', startedAt: new Date().toISOString() };
    this.result = work(this.#controller.signal, (progress) => this.#note({ progress }));
    this.ended = this.result
      .then((result) => ({ state: 'done' as const, result }), outcomeOfFailure)
      .then((outcome) => this.#note({ ...outcome, endedAt: new Date().toISOString() }));
  }

  get status(): JobStatus {
    return this.#status;
  }

  /** A job that is already committing still ends as `done`. */
  cancel(): void {
    if (this.#status.state === 'running') this.#note({ state: 'cancelling' });
    this.#controller.abort();
  }

  #note(news: Partial<JobStatus>): void {
    this.#status = { ...this.#status, ...news };
  }
}

export class Jobs {
  #jobs: Job[] = [];

  start<Result>(kind: JobStatus['kind'], work: JobWork<Result>): Job<Result> {
    const job = new Job(kind, work);
    const forgotten = this.#jobs.filter(({ status }) => status.endedAt).slice(0, -ENDED_JOBS_REMEMBERED);
    this.#jobs = [...this.#jobs.filter((earlier) => !forgotten.includes(earlier)), job];
    return job;
  }

  get isBusy(): boolean {
    return this.#jobs.some(({ status }) => !status.endedAt);
  }

  /** Resolves when they have ended. */
  async cancelAll(): Promise<void> {
    for (const job of this.#jobs) job.cancel();
    await Promise.all(this.#jobs.map(({ ended }) => ended));
  }

  find(id: string): Job | undefined {
    return this.#jobs.find(({ status }) => status.id === id);
  }

  /** The oldest first. */
  list(): JobStatus[] {
    return this.#jobs.map(({ status }) => status);
  }
}

function outcomeOfFailure(error: unknown): Pick<JobStatus, 'state' | 'error'> {
  if (error instanceof CancelledError) return { state: 'cancelled' };
  const message = error instanceof TrimaranError ? error.message : 'internal error; see the log of the server';
  return { state: 'failed', error: message };
}
