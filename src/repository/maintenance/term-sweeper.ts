import { abortedWhen, Deadline } from '../../base/deadline.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Store } from '../../store/store.js';
import type { Follower, Transaction } from '../../store/write/transaction.js';
import type { BuildTurns } from '../indexes/build-turns.js';
import { SWEEP_SECTION } from '../section-names.js';
import { FIRST_ID, sweepTerms } from './term-sweep.js';

const DEFAULT_TERMS_PER_STEP = 10_000;
/** A sweep reads the whole dictionary, so it waits for this many removed quads for each term there. */
const REMOVALS_PER_TERM = 1 / 4;
/** More than a quad can have, so that the sweep outruns any stream of writes. */
const TERMS_SWEPT_PER_REMOVAL = 8;
/** Hashes are scattered, so a step that drops many terms rewrites most of their tree. */
const MOST_STEPS = 100;
const MILLISECONDS_TO_FINISH = 5000;
const MILLISECONDS_AFTER_FAILURE = 60_000;

export interface SweepOptions {
  /** The fewest terms that a step of the sweep for unused ones looks at, and how many quads must go before one begins. */
  readonly termsPerSweepStep?: number;
}

/** Kept in the root, so that processes which each make one write add up to a sweep too. */
type SweepState = {
  /** Quads, since the last sweep began. */
  readonly removed: number;
  /** The id that the current sweep has come to. */
  readonly next?: number;
};

/** The same follower, which also counts the quads that go. */
export function countingRemovals(follower: Follower, onRemoved: (snapshot: Snapshot, count: number) => void): Follower {
  return async (before, after, changes, ...rest) => {
    const followed = await follower(before, after, changes, ...rest);
    const { size } = changes.removed;
    if (size === 0) return followed;
    const state = stateIn(followed);
    const section = followed.emptySection().withData({ ...state, removed: state.removed + size });
    const counted = followed.withSection(SWEEP_SECTION, section);
    onRemoved(counted, size);
    return counted;
  };
}

/** Sweeps the dictionary in the background, in small commits between the others. */
export class TermSweeper {
  readonly #termsPerStep: number;
  #removedSinceStep = 0;
  #running: Promise<void> | undefined;
  #pausedUntil = 0;
  #stopAt = Infinity;

  /** @param buildTurns An index build catches up on removed quads later, and needs their terms. So no step runs beside one. */
  constructor(
    private readonly store: Store,
    private readonly buildTurns: BuildTurns,
    { termsPerSweepStep = DEFAULT_TERMS_PER_STEP }: SweepOptions,
  ) {
    this.#termsPerStep = termsPerSweepStep;
  }

  /** Starts a sweep if one is due, now that this many quads have gone. */
  wake(snapshot: Snapshot, removed: number): void {
    if (!this.#isDue(snapshot)) return;
    this.#removedSinceStep += removed;
    if (performance.now() < this.#pausedUntil) return;
    this.#running ??= this.#run().finally(() => (this.#running = undefined));
  }

  /** Gives a sweep a few seconds to end. Otherwise the next removal takes it up where it was left. */
  async finish(): Promise<void> {
    this.#stopAt = Math.min(this.#stopAt, performance.now() + MILLISECONDS_TO_FINISH);
    await this.#running;
  }

  #isDue(snapshot: Snapshot): boolean {
    const { removed, next } = stateIn(snapshot);
    return next !== undefined || removed >= Math.max(this.#termsPerStep, snapshot.dictionary.size * REMOVALS_PER_TERM);
  }

  async #run(): Promise<void> {
    const signal = abortedWhen(() => performance.now() >= this.#stopAt);
    const step = () => this.store.write((transaction) => this.#step(transaction), { bulk: true });
    try {
      let isDue = true;
      while (isDue && !signal.aborted) isDue = await this.buildTurns.take(new Deadline({ signal }), step);
    } catch {
      // Nothing is lost, and a full disk or damage shows in the writes that somebody waits for.
      this.#pausedUntil = performance.now() + MILLISECONDS_AFTER_FAILURE;
    }
  }

  /** Says whether there is more to do. */
  async #step(transaction: Transaction): Promise<boolean> {
    if (!this.#isDue(transaction.snapshot)) return false;
    const state = stateIn(transaction.snapshot);
    // The removals that a first step follows are no sign of a stream, and may be very many.
    const extra = state.next === undefined ? 0 : TERMS_SWEPT_PER_REMOVAL * this.#removedSinceStep;
    this.#removedSinceStep = 0;
    const count = Math.max(this.#termsPerStep, transaction.snapshot.dictionary.size / MOST_STEPS) + extra;
    const next = await sweepTerms(transaction, state.next ?? FIRST_ID, count);
    const removed = state.next === undefined ? 0 : state.removed;
    transaction.setSection(SWEEP_SECTION, transaction.snapshot.emptySection().withData({ removed, next }));
    return this.#isDue(transaction.snapshot);
  }
}

function stateIn(snapshot: Snapshot): SweepState {
  return (snapshot.sections.get(SWEEP_SECTION)?.data as SweepState | undefined) ?? { removed: 0 };
}
