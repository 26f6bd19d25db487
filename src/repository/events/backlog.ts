import type { CommitListener, SharedVersion } from './commits.js';

/** Further commits are merged into the last. */
export const MOST_WAITING_VERSIONS = 256;

/** The version that one subscriber has come to, and the later ones that it has yet to look at. */
export class Backlog implements CommitListener {
  /** Whether its versions were taken away, since nothing was read for too long. `current` is then the newest. */
  hasGap = false;
  #versions: SharedVersion[] = [];
  #isBeingRead = false;
  #isEnding = false;
  #failure: { readonly error: unknown } | undefined;
  #stall: ReturnType<typeof setTimeout> | undefined;
  #resume: (() => void) | undefined;

  constructor(private readonly stallMs: number) {}

  get current(): SharedVersion {
    return this.#versions[0];
  }

  get next(): SharedVersion {
    return this.#versions[1];
  }

  onVersion(lease: SharedVersion): void {
    if (this.hasGap || this.#versions.length > MOST_WAITING_VERSIONS) this.#versions.pop()?.release();
    this.#versions.push(lease);
    this.#watchForStall();
    this.#resume?.();
  }

  onFailure(error: unknown): void {
    this.#failure = { error };
    this.#resume?.();
  }

  /** Versions are taken away only between reads, so never from under one. */
  setBeingRead(isBeingRead: boolean): void {
    this.#isBeingRead = isBeingRead;
    this.#watchForStall();
  }

  /** Waits until there is a `next` or a gap. False if there will be neither. */
  async hasNews(): Promise<boolean> {
    while (!this.hasGap && this.#versions.length < 2) {
      if (this.#failure) throw this.#failure.error;
      if (this.#isEnding) return false;
      await new Promise<void>((resume) => (this.#resume = resume));
    }
    return true;
  }

  /** Makes `next` the current version. */
  advance(): void {
    this.#versions.shift()?.release();
  }

  /** Makes the newest version the `next`. */
  skipToNewest(): void {
    releaseAll(this.#versions.splice(1, this.#versions.length - 2));
  }

  /** What is waiting can still be read. */
  end(): void {
    this.#isEnding = true;
    this.#resume?.();
  }

  close(): void {
    releaseAll(this.#versions.splice(0));
    this.hasGap = false;
    this.#watchForStall();
    this.end();
  }

  #watchForStall(): void {
    if (this.#isBeingRead || this.#versions.length < 2) {
      clearTimeout(this.#stall);
      this.#stall = undefined;
    } else if (this.#stall === undefined) {
      this.#stall = setTimeout(() => this.#letGo(), this.stallMs);
      // A browser's timer is a number, and keeps nothing running.
      if (typeof this.#stall === 'object') this.#stall.unref();
    }
  }

  #letGo(): void {
    this.#stall = undefined;
    releaseAll(this.#versions.splice(0, this.#versions.length - 1));
    this.hasGap = true;
  }
}

function releaseAll(leases: readonly SharedVersion[]): void {
  for (const { release } of leases) release();
}
