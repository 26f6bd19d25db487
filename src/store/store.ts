import { StorageError } from '../rdf/errors.js';
import type { Backend } from '../storage/backends/backend.js';
import type { Draft } from '../storage/draft.js';
import { yieldToEventLoop } from '../storage/maybe-promise.js';
import type { Sections } from '../storage/section.js';
import { Storage, type StorageOptions } from '../storage/storage.js';
import { Deadline } from './deadline.js';
import { Snapshot } from './snapshot.js';
import { type Follower, Transaction } from './transaction.js';

export const DEFAULT_QUADS_PER_STEP = 500_000;
/** How long finished writes wait for others to share their flush. */
const MOST_MILLISECONDS_PER_GROUP = 20;
/** How often waiting writes are asked whether they are still wanted. A signal from another thread has no event. */
const MILLISECONDS_PER_QUEUE_CHECK = 100;

export interface StoreOptions extends StorageOptions {
  readonly follower?: Follower;
  readonly quadsPerStep?: number;
}

export interface WriteOptions {
  readonly deadline?: Deadline;
  /** Work that may take long, so that no finished write waits for it. */
  readonly bulk?: boolean;
}

export interface SnapshotLease {
  readonly snapshot: Snapshot;
  readonly version: number;
  /** Old blocks cannot be freed until this is called. */
  readonly release: () => void;
}

interface QueuedWrite extends WriteOptions {
  /** Does the work, and returns the function that tells its caller. */
  readonly run: (transaction: Transaction) => Promise<() => void>;
  readonly fail: (error: unknown) => void;
}

/** The core store. Any number of snapshots are read at once; writes take turns. */
export class Store {
  readonly #storage: Storage;
  #queue: QueuedWrite[] = [];
  #writing: Promise<void> | undefined;
  #closing: Promise<void> | undefined;
  #latest: Snapshot | undefined;

  constructor(
    backend: Backend,
    private readonly options: StoreOptions = {},
  ) {
    this.#storage = new Storage(backend, options);
  }

  /** The latest committed version. */
  async lease(): Promise<SnapshotLease> {
    this.#refuseIfClosed();
    const { version, sections, release } = await this.#storage.lease();
    return { snapshot: this.#snapshotOf(sections), version, release };
  }

  async read<Result>(work: (snapshot: Snapshot) => Promise<Result> | Result): Promise<Result> {
    const { snapshot, release } = await this.lease();
    try {
      return await work(snapshot);
    } finally {
      release();
    }
  }

  /** Resolves once the work is durable. If it throws, nothing has changed. It must not wait for another write. */
  write<Result>(
    work: (transaction: Transaction) => Promise<Result> | Result,
    options: WriteOptions = {},
  ): Promise<Result> {
    return new Promise((resolve, fail) => {
      this.#refuseIfClosed();
      const run = async (transaction: Transaction) => {
        const result = await work(transaction);
        return () => resolve(result);
      };
      this.#queue.push({ ...options, run, fail });
      this.#writing ??= this.#drainQueue();
    });
  }

  /** For building a large section outside the writes' turns. Hand it to `Transaction.setSection`, or abandon it. */
  draft(): Draft {
    return this.#storage.draft();
  }

  /** Finishes the writes that are waiting first. */
  close(): Promise<void> {
    this.#closing ??= Promise.resolve(this.#writing).then(() => this.#storage.close());
    return this.#closing;
  }

  #refuseIfClosed(): void {
    if (this.#closing) throw new StorageError('the store is closed');
  }

  #snapshotOf(sections: Sections): Snapshot {
    if (this.#latest?.sections !== sections) this.#latest = new Snapshot(this.#storage.source, sections);
    return this.#latest;
  }

  async #drainQueue(): Promise<void> {
    const checks = setInterval(() => this.#dropExpired(), MILLISECONDS_PER_QUEUE_CHECK);
    while (this.#queue.length > 0) {
      // Requests that arrived during the last flush get into the queue, and share the next.
      await yieldToEventLoop();
      await this.#commitGroup().catch((error: unknown) => this.#queue.shift()?.fail(error));
    }
    clearInterval(checks);
    this.#writing = undefined;
  }

  #dropExpired(): void {
    this.#queue = this.#queue.filter(({ deadline, fail }) => {
      try {
        deadline?.check();
        return true;
      } catch (error) {
        fail(error);
        return false;
      }
    });
  }

  /** Runs writes one on top of the other and commits them together. It throws only if it could not start. */
  async #commitGroup(): Promise<void> {
    const base = await this.#storage.lease();
    const finished: { write: QueuedWrite; acknowledge: () => void; drafts: Draft[] }[] = [];
    let snapshot = this.#snapshotOf(base.sections);

    for (const write of this.#takeGroup()) {
      const transaction = this.#begin(snapshot, write);
      try {
        finished.push({ write, acknowledge: await write.run(transaction), drafts: transaction.drafts });
        snapshot = transaction.snapshot;
      } catch (error) {
        await abandonAll(transaction.drafts);
        write.fail(error);
      }
    }

    const drafts = finished.flatMap((entry) => entry.drafts);
    try {
      if (snapshot.sections !== base.sections) await this.#storage.commit(base, snapshot.sections, drafts);
      for (const { acknowledge } of finished) acknowledge();
    } catch (error) {
      await abandonAll(drafts);
      for (const { write } of finished) write.fail(error);
    } finally {
      base.release();
    }
  }

  *#takeGroup(): Generator<QueuedWrite> {
    const end = performance.now() + MOST_MILLISECONDS_PER_GROUP;
    do {
      yield* this.#queue.splice(0, 1);
    } while (this.#queue.length > 0 && !this.#queue[0].bulk && performance.now() < end);
  }

  #begin(base: Snapshot, { deadline = new Deadline() }: WriteOptions): Transaction {
    const { follower = (_before, after) => Promise.resolve(after), quadsPerStep = DEFAULT_QUADS_PER_STEP } =
      this.options;
    return new Transaction(base, this.#storage.draft(), { follower, quadsPerStep, deadline });
  }
}

async function abandonAll(drafts: readonly Draft[]): Promise<void> {
  for (const draft of drafts) await draft.abandon();
}
