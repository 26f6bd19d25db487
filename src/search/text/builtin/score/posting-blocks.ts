/** What a search must know of a stretch of postings to pass it over. It is worked out from a leaf, and never stored. */
import type { Rows } from '../../../../storage/rows/rows.js';
import { LITERAL_LENGTH, SUBJECT } from '../index-trees.js';

export const BLOCK_SIZE = 16;
/** Every write moves the average length a little. Blocks are measured again once their bounds are this much too loose. */
const MOST_DRIFT = 1.05;

/** A document scores weight / (1 + damping), with a damping of (fixed + perWord × length) / frequency. */
export interface DampingRule {
  readonly fixed: number;
  readonly perWord: number;
}

/** Block n has the leaf's rows from n × `BLOCK_SIZE` on. */
export class PostingBlocks {
  /** A leaf never changes, so its blocks live as long as it stays decoded. */
  static readonly #ofLeaves = new WeakMap<Rows, PostingBlocks>();

  /** No subject that has a row in the block is damped less. This holds from `start` up to `end`. */
  readonly leastDampings: Float64Array;
  /** These leave out the first and the last subject, whose postings may go on in another leaf. */
  readonly start: number = 0;
  readonly end: number = 0;

  private constructor(
    { size, columns }: Rows,
    private readonly rule: DampingRule,
  ) {
    const [words, subjects, lengths] = [columns[0], columns[SUBJECT], columns[LITERAL_LENGTH]];
    const least = new Float64Array(Math.ceil(size / BLOCK_SIZE)).fill(Infinity);
    for (let start = 0, end = 0; start < size; start = end) {
      let shortest = Infinity;
      for (; end < size && words[end] === words[start] && subjects[end] === subjects[start]; end++) {
        shortest = Math.min(shortest, lengths[end]);
      }
      if (start === 0) this.start = end;
      if (end === size) this.end = start;
      const damping = (rule.fixed + rule.perWord * shortest) / (end - start);
      for (let block = Math.floor(start / BLOCK_SIZE); block * BLOCK_SIZE < end; block++) {
        least[block] = Math.min(least[block], damping);
      }
    }
    this.leastDampings = least;
  }

  static of(leaf: Rows, rule: DampingRule): PostingBlocks {
    const known = PostingBlocks.#ofLeaves.get(leaf);
    const drift = known ? rule.perWord / known.rule.perWord : Infinity;
    if (known && drift < MOST_DRIFT && drift > 1 / MOST_DRIFT) return known;
    const blocks = new PostingBlocks(leaf, rule);
    PostingBlocks.#ofLeaves.set(leaf, blocks);
    return blocks;
  }

  /** Under `rule`, no subject that has all its postings among these rows is damped less. */
  leastDamping(start: number, end: number, rule: DampingRule): number {
    let least = Infinity;
    for (let block = Math.floor(start / BLOCK_SIZE); block * BLOCK_SIZE < end; block++) {
      if (this.leastDampings[block] < least) least = this.leastDampings[block];
    }
    return least / this.asMeasured(1, rule);
  }

  /** The start of the first block after that of `row` with a damping of at most `most`. It looks no further than `end`. */
  nextBlockWithin(most: number, row: number, end: number): number {
    let block = Math.floor(row / BLOCK_SIZE) + 1;
    while (block * BLOCK_SIZE < end && this.leastDampings[block] > most) block++;
    return block * BLOCK_SIZE;
  }

  /** What a damping under `rule` may have been, at the most, when the blocks were measured. */
  asMeasured(damping: number, rule: DampingRule): number {
    return damping * Math.max(1, this.rule.perWord / rule.perWord);
  }
}
