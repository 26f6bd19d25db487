import { CancelledError, StorageError, UnavailableError } from '../base/errors.js';
import type { Backend } from '../storage/backends/backend.js';
import type { Draft } from '../storage/draft.js';
import { yieldToEventLoop } from '../base/maybe-promise.js';
import type { Sections } from '../storage/section.js';
import { LostRaceError, Storage, type StorageOptions } from '../storage/storage.js';
import { Deadline } from '../base/deadline.js';
import { changeJointly, type Counts, type DataChange } from './write/joint-change.js';
import { Snapshot } from './snapshot.js';
import { type Follower, Transaction } from './write/transaction.js';

export const DEFAULT_QUADS_PER_STEP = 500_000;
/** How long finished writes wait for others to share their flush. */
const MOST_MILLISECONDS_PER_GROUP = 20;
/** How often waiting writes are asked whether they are still wanted. A signal from another thread has no event. */
const MILLISECONDS_PER_QUEUE_CHECK = 100;

/** Bounds the time and the memory of one joint change. */
const MOST_JOINED_WRITES = 256;

export interface StoreOptions extends StorageOptions {
  readonly follower?: Follower;
  readonly quadsPerStep?: number;
  /** Called after each commit. It must neither throw nor take long. */
  readonly onCommit?: () => void;
}

export interface WriteOptions {
  readonly deadline?: Deadline;
  /** Work that may take long, so that no finished write waits for it. */
  readonly bulk?: boolean;
  /**
   * The work does the same when it is run again, as after another server has committed first. Any other work, such as
   * one that reads a stream, keeps the other servers out beforehand. A write that is also given as data is repeatable.
   */
  readonly isRepeatable?: boolean;
}

/** A small write as mere data. Those that wait in a row are made as one change, in place of their work. */
export interface DataWrite<Result> {
  /** Nothing if it turns out to be more than data. The snapshot may lack the quads of the writes just before. */
  changes(snapshot: Snapshot): Promise<readonly DataChange[] | undefined>;
  result(counts: Counts): Result;
}

export interface SnapshotLease {
  readonly snapshot: Snapshot;
  readonly version: number;
  /** Old blocks cannot be freed until this is called. */
  readonly release: () => void;
}

/** What makes writes in turn: the store, or the steps of one of its writes. */
export type Writer = Pick<Store, 'write'>;

interface QueuedWrite extends WriteOptions {
  /** Does the work, and returns the function that tells its caller. */
  readonly run: (transaction: Transaction) => Promise<() => void>;
  /** Its result is that function too. */
  asData?: DataWrite<() => void>;
  readonly fail: (error: unknown) => void;
  hasLostRace?: boolean;
}

/** Writes that have been made, and wait for their commit. */
interface MadeWrites {
  readonly transaction: Transaction;
  readonly writes: readonly QueuedWrite[];
  readonly acknowledgements: readonly (() => void)[];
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
    {
      deadline,
      bulk,
      asData,
      isRepeatable = asData !== undefined,
    }: WriteOptions & { readonly asData?: DataWrite<Result> } = {},
  ): Promise<Result> {
    return new Promise((resolve, fail) => {
      this.#refuseIfClosed();
      const run = async (transaction: Transaction) => {
        const result = await work(transaction);
        return () => resolve(result);
      };
      const queuedData = asData && {
        changes: (snapshot: Snapshot) => asData.changes(snapshot),
        result: (counts: Counts) => () => resolve(asData.result(counts)),
      };
      this.#queue.push({ deadline, bulk, isRepeatable, run, asData: queuedData, fail });
      this.#writing ??= this.#drainQueue();
    });
  }

  /** For building a large section outside the writes' turns. Hand it to `Transaction.setSection`, or abandon it. */
  draft(): Draft {
    return this.#storage.draft();
  }

  /** Of all the servers that share the store, one at a time builds indexes or sweeps the dictionary. */
  inBuildTurn<Result>(check: () => void, work: () => Promise<Result>): Promise<Result> {
    return this.#storage.inTurn('build', check, work);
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
      await this.#commitNext().catch((error: unknown) => this.#failWaiting(error));
    }
    clearInterval(checks);
    this.#writing = undefined;
  }

  /** An outage fails them all. Otherwise each would wait it out in turn, and the last for hours. */
  #failWaiting(error: unknown): void {
    const count = error instanceof UnavailableError ? this.#queue.length : 1;
    for (const write of this.#queue.splice(0, count)) write.fail(error);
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

  /** A write that has lost a race once waits for a turn, so that it cannot lose for ever. */
  async #commitNext(): Promise<void> {
    const first = this.#queue.at(0);
    if (!this.#storage.isShared) return this.#commitGroup(false);
    if (first?.isRepeatable && !first.hasLostRace) return this.#commitGroup(true);
    const checkWanted = () => {
      if (this.#queue.length === 0) throw new CancelledError('no write waits any more');
    };
    await this.#storage
      .inTurn('write', checkWanted, () => this.#commitGroup(false))
      .catch((error: unknown) => {
        if (!(error instanceof CancelledError)) throw error;
      });
  }

  /** Runs writes one on top of the other and commits them together. It throws only if it could not start. */
  async #commitGroup(isRace: boolean): Promise<void> {
    // In a race, the base may be older than a write that comes after this point. One that then found nothing to
    // change, or failed, would be answered from a stale state, with no commit to lose.
    const racers = isRace ? new Set(this.#queue.filter(({ isRepeatable }) => isRepeatable)) : undefined;
    const mayGoOn = () => this.#queue.length > 0 && (racers?.has(this.#queue[0]) ?? true);
    const base = await this.#storage.lease();
    const group: MadeWrites[] = [];
    let snapshot = this.#snapshotOf(base.sections);

    const end = performance.now() + MOST_MILLISECONDS_PER_GROUP;
    do {
      if (!mayGoOn()) break;
      const made = (await this.#runJointly(snapshot, mayGoOn)) ?? (await this.#runAlone(snapshot, mayGoOn));
      if (made) group.push(made);
      snapshot = made?.transaction.snapshot ?? snapshot;
    } while (this.#queue.length > 0 && !this.#queue[0].bulk && performance.now() < end);

    const drafts = group.flatMap(({ transaction }) => transaction.drafts);
    try {
      if (snapshot.sections !== base.sections) await this.#storage.commit(base, snapshot.sections, drafts);
      for (const acknowledge of group.flatMap((made) => made.acknowledgements)) acknowledge();
      this.options.onCommit?.();
    } catch (error) {
      await abandonAll(drafts);
      const writes = group.flatMap((made) => made.writes);
      if (isRace && error instanceof LostRaceError) this.#queueAgain(writes);
      else for (const write of writes) write.fail(error);
    } finally {
      base.release();
    }
  }

  #queueAgain(writes: readonly QueuedWrite[]): void {
    for (const write of writes) write.hasLostRace = true;
    this.#queue = [...writes, ...this.#queue];
  }

  async #runAlone(snapshot: Snapshot, mayGoOn: () => boolean): Promise<MadeWrites | undefined> {
    const write = mayGoOn() ? this.#queue.shift() : undefined;
    if (!write) return undefined;
    const transaction = this.begin(snapshot, write);
    try {
      return { transaction, writes: [write], acknowledgements: [await write.run(transaction)] };
    } catch (error) {
      await abandonAll(transaction.drafts);
      write.fail(error);
      return undefined;
    }
  }

  /** If that fails, each goes back to be made alone, which shows whose fault it is. */
  async #runJointly(snapshot: Snapshot, mayGoOn: () => boolean): Promise<MadeWrites | undefined> {
    if (!this.#queue.at(1)?.asData) return undefined;
    const { writes, lists } = await this.#takeDataWrites(snapshot, mayGoOn);
    if (writes.length === 0) return undefined;
    const transaction = this.begin(snapshot, {
      deadline: Deadline.firstOf(writes.flatMap(({ deadline }) => deadline ?? [])),
    });
    try {
      const counts = await changeJointly(transaction, lists);
      const acknowledgements = writes.flatMap(({ asData }, position) => asData?.result(counts[position]) ?? []);
      return { transaction, writes, acknowledgements };
    } catch {
      await abandonAll(transaction.drafts);
      for (const write of writes) write.asData = undefined;
      this.#queue.unshift(...writes);
      return undefined;
    }
  }

  async #takeDataWrites(
    snapshot: Snapshot,
    mayGoOn: () => boolean,
  ): Promise<{ writes: QueuedWrite[]; lists: (readonly DataChange[])[] }> {
    const writes: QueuedWrite[] = [];
    const lists: (readonly DataChange[])[] = [];
    while (writes.length < MOST_JOINED_WRITES && mayGoOn() && this.#queue[0].asData) {
      const [write] = this.#queue.splice(0, 1);
      const changes = await write.asData?.changes(snapshot).catch(() => undefined);
      if (!changes) {
        write.asData = undefined;
        this.#queue.unshift(write);
        break;
      }
      writes.push(write);
      lists.push(changes);
    }
    return { writes, lists };
  }

  /** Only for a write that has its turn. */
  begin(base: Snapshot, { deadline = new Deadline() }: WriteOptions): Transaction {
    const { follower = (_before, after) => Promise.resolve(after), quadsPerStep = DEFAULT_QUADS_PER_STEP } =
      this.options;
    const draft = this.#storage.draft(() => deadline.check());
    return new Transaction(base, draft, { follower, quadsPerStep, deadline });
  }
}

async function abandonAll(drafts: readonly Draft[]): Promise<void> {
  for (const draft of drafts) await draft.abandon();
}
