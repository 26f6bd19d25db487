import { StorageError } from '../base/errors.js';
import type { Backend } from '../storage/backends/backend.js';
import type { Draft } from '../storage/draft.js';
import { Storage, type StorageOptions } from '../storage/storage.js';
import { Snapshot } from './snapshot.js';
import { Committer } from './write/committer.js';
import type { Follower } from './write/transaction.js';
import type { Work, WriteOptions, Writer } from './write/writer.js';

export const DEFAULT_QUADS_PER_STEP = 500_000;

const NO_FOLLOWER: Follower = (_before, after) => Promise.resolve(after);

export interface StoreOptions extends StorageOptions {
  readonly follower?: Follower;
  readonly quadsPerStep?: number;
  /** Called after each commit. It must neither throw nor take long. */
  readonly onCommit?: () => void;
}

export interface SnapshotLease {
  readonly snapshot: Snapshot;
  readonly version: number;
  /** Old blocks cannot be freed until this is called. */
  readonly release: () => void;
}

/** The core store. Any number of snapshots are read at once; writes take turns. */
export class Store implements Writer {
  readonly #storage: Storage;
  readonly #committer: Committer;
  #closing: Promise<void> | undefined;
  #latest: Snapshot | undefined;

  constructor(backend: Backend, options: StoreOptions = {}) {
    const { follower = NO_FOLLOWER, quadsPerStep = DEFAULT_QUADS_PER_STEP, onCommit } = options;
    this.#storage = new Storage(backend, options);
    this.#committer = new Committer(this.#storage, { follower, quadsPerStep }, onCommit);
  }

  /** The latest committed version. */
  async lease(): Promise<SnapshotLease> {
    if (this.#closing) throw closedStore();
    const { version, sections, release } = await this.#storage.lease();
    if (this.#latest?.sections !== sections) this.#latest = new Snapshot(this.#storage.source, sections);
    return { snapshot: this.#latest, version, release };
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
  write<Result>(work: Work<Result>, options?: WriteOptions<Result>): Promise<Result> {
    return this.#closing ? Promise.reject(closedStore()) : this.#committer.write(work, options);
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
    this.#closing ??= this.#committer.finish().then(() => this.#storage.close());
    return this.#closing;
  }
}

function closedStore(): StorageError {
  return new StorageError('the store is closed');
}
