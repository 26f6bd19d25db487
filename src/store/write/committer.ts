import { CancelledError } from '../../base/errors.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { LostRaceError, type Storage } from '../../storage/storage.js';
import { Snapshot } from '../snapshot.js';
import { Transaction, type TransactionSettings } from './transaction.js';
import { WriteGroup } from './write-group.js';
import { WriteQueue } from './write-queue.js';
import type { Work, WriteOptions, Writer } from './writer.js';

/** How often waiting writes are asked whether they are still wanted. A signal from another thread has no event. */
const MILLISECONDS_PER_QUEUE_CHECK = 100;

/** Commits the writes of one store, a group at a time. Where other servers write too, it races them or takes a turn. */
export class Committer implements Writer {
  readonly #queue = new WriteQueue();
  #draining: Promise<void> | undefined;

  constructor(
    private readonly storage: Storage,
    private readonly settings: TransactionSettings,
    private readonly onCommit?: () => void,
  ) {}

  write<Result>(work: Work<Result>, options: WriteOptions<Result> = {}): Promise<Result> {
    const result = this.#queue.add(work, options);
    this.#draining ??= this.#drainQueue();
    return result;
  }

  /** Resolves once no write waits or runs. */
  async finish(): Promise<void> {
    await this.#draining;
  }

  async #drainQueue(): Promise<void> {
    const checks = setInterval(() => this.#queue.dropExpired(), MILLISECONDS_PER_QUEUE_CHECK);
    while (this.#queue.waiting.length > 0) {
      // Requests that arrived during the last flush get into the queue, and share the next.
      await yieldToEventLoop();
      await this.#commitNext().catch((error: unknown) => this.#queue.failFirst(error));
    }
    clearInterval(checks);
    this.#draining = undefined;
  }

  /** A write that has lost a race once waits for a turn, so that it cannot lose for ever. */
  async #commitNext(): Promise<void> {
    const first = this.#queue.waiting.at(0);
    if (!this.storage.isShared) return this.#commitGroup(false);
    if (first?.isRepeatable && !first.hasLostRace) return this.#commitGroup(true);
    const checkWanted = () => {
      if (this.#queue.waiting.length === 0) throw new CancelledError('no write waits any more');
    };
    try {
      await this.storage.inTurn('write', checkWanted, () => this.#commitGroup(false));
    } catch (error) {
      if (!(error instanceof CancelledError)) throw error;
    }
  }

  /** It throws only if it could not start. */
  async #commitGroup(isRace: boolean): Promise<void> {
    // In a race, the base may be older than a write that comes after this point. One that then found nothing to
    // change, or failed, would be answered from a stale state, with no commit to lose.
    const racers = isRace ? new Set(this.#queue.waiting.filter(({ isRepeatable }) => isRepeatable)) : undefined;
    const base = await this.storage.lease();
    const transaction = new Transaction(new Snapshot(this.storage.source, base.sections), this.storage, this.settings);
    const group = new WriteGroup(transaction, this.#queue, (write) => racers?.has(write) ?? true);
    try {
      await group.fill();
      const { sections } = transaction.snapshot;
      if (sections !== base.sections) await this.storage.commit(base, sections, transaction.drafts);
      group.acknowledge();
      this.onCommit?.();
    } catch (error) {
      await transaction.abandon();
      if (isRace && error instanceof LostRaceError) {
        for (const write of group.writes) write.hasLostRace = true;
        this.#queue.putBack(group.writes);
      } else {
        for (const write of group.writes) write.fail(error);
      }
    } finally {
      base.release();
    }
  }
}
