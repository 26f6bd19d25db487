import { StorageError } from '../../base/errors.js';
import { Turns } from '../../base/turns.js';
import type { SnapshotLease, Store } from '../../store/store.js';

export interface SharedVersion extends SnapshotLease {
  /** Another lease on the same version. */
  readonly share: () => SharedVersion;
}

export interface CommitListener {
  /** The lease is the listener's to release. */
  onVersion(lease: SharedVersion): void;
  onFailure(error: unknown): void;
}

/** Hands each new version of the store to its listeners. They share one lease on it, and without them it does nothing. */
export class Commits {
  readonly #listeners = new Set<CommitListener>();
  readonly #turns = new Turns();
  #newest: SharedLease | undefined;
  #poll: ReturnType<typeof setTimeout> | undefined;
  #isStopped = false;

  /** @param pollMilliseconds Given if there may be commits of which `wake` is not told. */
  constructor(
    private readonly store: Pick<Store, 'lease'>,
    private readonly pollMilliseconds?: number,
  ) {}

  /** Once this resolves, the listener has been given the present version. */
  listen(listener: CommitListener): Promise<void> {
    return this.#turns.take(async () => {
      if (this.#isStopped) throw new StorageError('the store is closed');
      const newest = await this.#refresh();
      this.#listeners.add(listener);
      listener.onVersion(newest.share());
      this.#schedulePoll();
    });
  }

  forget(listener: CommitListener): void {
    this.#listeners.delete(listener);
    if (this.#listeners.size === 0) this.#rest();
  }

  /** Looks for a new version. It never rejects, and a writer need not wait for it. */
  async wake(): Promise<void> {
    if (this.#listeners.size === 0) return;
    await this.#turns.take(async () => {
      try {
        if (this.#listeners.size > 0) await this.#refresh();
      } catch (error) {
        for (const listener of this.#listeners) listener.onFailure(error);
      }
      if (this.#listeners.size === 0) this.#rest();
    });
  }

  /** Refuses new listeners, and resolves once the others have been given every commit so far. */
  stop(): Promise<void> {
    this.#isStopped = true;
    return this.#turns.idle();
  }

  async #refresh(): Promise<SharedLease> {
    const lease = await this.store.lease();
    if (this.#newest?.version === lease.version) {
      lease.release();
      return this.#newest;
    }
    const newest = new SharedLease(lease);
    this.#newest?.release();
    this.#newest = newest;
    for (const listener of this.#listeners) listener.onVersion(newest.share());
    return newest;
  }

  #schedulePoll(): void {
    if (this.pollMilliseconds === undefined || this.#poll !== undefined || this.#listeners.size === 0) return;
    this.#poll = setTimeout(() => {
      this.#poll = undefined;
      void this.wake().then(() => this.#schedulePoll());
    }, this.pollMilliseconds);
  }

  #rest(): void {
    clearTimeout(this.#poll);
    this.#newest?.release();
    this.#poll = this.#newest = undefined;
  }
}

/** In a read-only process each lease is a transaction of LMDB, and there are only so many of those. */
class SharedLease {
  readonly version: number;
  readonly release: () => void;
  #holders = 0;

  constructor(private readonly lease: SnapshotLease) {
    this.version = lease.version;
    this.release = this.share().release;
  }

  share(): SharedVersion {
    let isHeld = true;
    this.#holders++;
    const release = () => {
      if (isHeld && --this.#holders === 0) this.lease.release();
      isHeld = false;
    };
    return { ...this.lease, release, share: () => this.share() };
  }
}
