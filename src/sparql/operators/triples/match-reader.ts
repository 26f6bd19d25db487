import type { Deadline } from '../../../base/deadline.js';
import type { Pending } from '../../../base/maybe-promise.js';
import { type Batch, BATCH_SIZE } from '../../batch.js';
import { LONGEST_ARRAY_ON_HEAP, type Matches } from './matches.js';

const BATCH_GROWTH = 8;

/** Finds the matches of one input batch. It can stop at any row and carry on, so its loops need no `await`. */
export interface Matcher {
  readonly matches: Matches;
  readonly done: boolean;
  /** Goes on until the matches are full. If it returns a promise, call it again afterwards. */
  fill(): Pending;
}

/** Runs the matchers of one step. Its batches start small and grow, so that a LIMIT or an ASK ends the work early. */
export class MatchReader {
  #batchSize = LONGEST_ARRAY_ON_HEAP;

  constructor(private readonly deadline: Deadline) {}

  /** The next batch of a matcher that is not done. It may be empty. */
  async next(matcher: Matcher): Promise<Batch> {
    const { matches } = matcher;
    const pause = this.deadline.pause();
    if (pause) await pause;
    const capacity = Math.min(BATCH_SIZE, Math.max(this.#batchSize, matches.input.size));
    matches.begin(capacity);
    for (let pending = matcher.fill(); pending; pending = matcher.fill()) await pending;
    if (!matcher.done) this.#batchSize = Math.min(BATCH_SIZE, BATCH_GROWTH * capacity);
    return matches.take();
  }
}
