import type { Pending } from '../../../storage/maybe-promise.js';
import type { Deadline } from '../../../store/deadline.js';
import { type Batch, BATCH_SIZE } from '../../batch.js';
import type { Matches } from './matches.js';

// V8 keeps arrays of up to 64 bytes on its own heap, where they are far cheaper to make.
const FIRST_BATCH_SIZE = 16;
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
  #batchSize = FIRST_BATCH_SIZE;

  constructor(private readonly deadline: Deadline) {}

  async *read(matcher: Matcher): AsyncGenerator<Batch> {
    const { matches } = matcher;
    while (!matcher.done) {
      const capacity = Math.min(BATCH_SIZE, Math.max(this.#batchSize, matches.input.size));
      matches.begin(capacity);
      for (let pending = matcher.fill(); pending; pending = matcher.fill()) await pending;
      const found = matches.take();
      if (!matcher.done) this.#batchSize = Math.min(BATCH_SIZE, BATCH_GROWTH * capacity);
      if (found.size > 0) yield found;
      const pause = this.deadline.pause();
      if (pause) await pause;
    }
  }
}
