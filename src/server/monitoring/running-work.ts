/** The reads and writes that have been taken on and have not ended. Their number is bounded, and each can be cancelled. */
import { CancelledError } from '../../base/errors.js';
import { type Limits, pastLimit } from '../../base/limits.js';
import type { CancellableRequest } from '../http/cancellation.js';
import { serverBusy } from '../http/problems.js';
import { notesOf, QUEUE_BY_OPERATION, requestIdOf, type WorkKind } from './request-notes.js';
import { withoutSecrets } from './without-secrets.js';

const MOST_CHARACTERS_SHOWN = 2000;

export const QUEUES = ['queries', 'writes'] as const;

export type Queue = (typeof QUEUES)[number];

const LIMIT_BY_QUEUE = { queries: 'queuedQueries', writes: 'queuedWrites' } as const;

export interface WorkStatus {
  /** That of its request. */
  readonly id: string;
  readonly operation: WorkKind;
  /** `running` includes a write's wait for its turn. `sending` is once the first part of a long answer is out. */
  readonly state: 'running' | 'sending' | 'cancelling';
  readonly startedAt: string;
  readonly elapsedMs: number;
  readonly client?: string;
  readonly text?: string;
}

export class Work {
  readonly #startedAt = Date.now();

  constructor(
    private readonly operation: WorkKind,
    private readonly request: CancellableRequest,
    /** Gives up its place. Calling it again does nothing. */
    readonly end: () => void,
  ) {}

  get id(): string {
    return requestIdOf(this.request.response);
  }

  get status(): WorkStatus {
    const { response, controller } = this.request;
    const { text } = notesOf(response);
    return {
      id: this.id,
      operation: this.operation,
      state: controller.signal.aborted ? 'cancelling' : response.headersSent ? 'sending' : 'running',
      startedAt: new Date(this.#startedAt).toISOString(),
      elapsedMs: Date.now() - this.#startedAt,
      client: response.req.socket.remoteAddress,
      text: text && withoutSecrets(text),
    };
  }

  /** A write that is already committing still succeeds. */
  cancel(reason: string): void {
    this.request.controller.abort(new CancelledError(reason));
  }
}

export class RunningWork {
  readonly #queues = { queries: new Set<Work>(), writes: new Set<Work>() };
  readonly #refused = { queries: 0, writes: 0 };

  constructor(private readonly limits: Limits) {}

  /** Throws if its queue is full. */
  admit(operation: WorkKind, request: CancellableRequest, text?: string): Work {
    const notes = notesOf(request.response);
    notes.operation = operation;
    notes.text = text && startOf(text);

    const name = QUEUE_BY_OPERATION[operation];
    const queue = this.#queues[name];
    if (queue.size >= this.limits[LIMIT_BY_QUEUE[name]]) {
      this.#refused[name]++;
      throw serverBusy(pastLimit(`its queue of ${name} is full`, LIMIT_BY_QUEUE[name], this.limits));
    }
    const work: Work = new Work(operation, request, () => void queue.delete(work));
    queue.add(work);
    return work;
  }

  counts(queue: Queue): { readonly running: number; readonly limit: number; readonly refused: number } {
    const limit = this.limits[LIMIT_BY_QUEUE[queue]];
    return { running: this.#queues[queue].size, limit, refused: this.#refused[queue] };
  }

  all(): Work[] {
    return [...this.#queues.queries, ...this.#queues.writes];
  }

  /** The oldest first. */
  list(): WorkStatus[] {
    return this.all()
      .map(({ status }) => status)
      .sort((first, second) => first.startedAt.localeCompare(second.startedAt));
  }
}

/** A copy, since a slice would keep the whole text alive. */
function startOf(text: string): string {
  if (text.length <= MOST_CHARACTERS_SHOWN) return text;
  return `${structuredClone(text.slice(0, MOST_CHARACTERS_SHOWN))}…`;
}
