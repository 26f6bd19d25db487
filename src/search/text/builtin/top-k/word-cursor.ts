import type { Rows } from '../../../../storage/rows/rows.js';
import { LITERAL_LENGTH, SUBJECT } from '../index-trees.js';
import type { IndexReader } from '../read/index-reader.js';
import { skipBelow } from '../read/visit-rows.js';
import type { WeightedWord } from '../score/plain-words.js';
import { BLOCK_SIZE, type DampingRule, PostingBlocks } from '../score/posting-blocks.js';
import { startOfSubject, SubjectCursor } from './subject-cursor.js';

/** Fewer postings than this are read sooner than their leaf's blocks are measured. */
const FEWEST_ROWS_FOR_BLOCKS = 4 * BLOCK_SIZE;

/** The postings of one word, and what they tell of a subject's score: a document is no shorter than its literals. */
export class WordCursor extends SubjectCursor {
  readonly weight: number;
  #measuredLeaf: Rows | undefined;
  #blocks: PostingBlocks | undefined;
  /** The last subject of the stretch whose ceiling is known. */
  #boundedStretch = -1;
  #ceilingOfStretch = 0;
  #lastBound = { subject: -1, row: 0 };

  constructor(
    reader: IndexReader,
    { id, weight }: WeightedWord,
    private readonly rule: DampingRule,
  ) {
    super(reader.trees.postings, id, reader.context.deadline);
    this.weight = weight;
  }

  /** The word adds no more to the score of any document of the current subject. */
  ceiling(): number {
    const { start, end, rule } = this;
    const lengths = this.rows.columns[LITERAL_LENGTH];
    let shortest = lengths[start];
    for (let row = start + 1; row < end; row++) if (lengths[row] < shortest) shortest = lengths[row];
    const frequency = end - start;
    return (this.weight * frequency) / (frequency + rule.fixed + rule.perWord * shortest);
  }

  /** The word adds no more to any subject from the current one up to the last of the stretch. */
  ceilingOfStretch(): number {
    if (this.#boundedStretch !== this.lastOfStretch) {
      const { start, stretchEnd } = this;
      const blocks = stretchEnd - start < FEWEST_ROWS_FOR_BLOCKS ? undefined : this.#blocksOf(this.rows);
      this.#ceilingOfStretch = this.weight / (1 + (blocks?.leastDamping(start, stretchEnd, this.rule) ?? 0));
      this.#boundedStretch = this.lastOfStretch;
    }
    return this.#ceilingOfStretch;
  }

  /** Moves on while the ceiling is below `floor`, but neither out of the stretch nor past the subject `last`. */
  passHopeless(floor: number, last: number): void {
    const { rows, rule } = this;
    const end = last < this.lastOfStretch ? this.#rowAfter(last) : this.stretchEnd;
    const [subjects, lengths] = [rows.columns[SUBJECT], rows.columns[LITERAL_LENGTH]];
    const most = this.weight / floor - 1;
    const blocks = end - this.start < FEWEST_ROWS_FOR_BLOCKS ? undefined : this.#blocksOf(rows);
    const mostInBlock = blocks?.asMeasured(most, rule) ?? most;
    let row = this.start;
    while (row < end) {
      if (blocks && blocks.leastDampings[(row / BLOCK_SIZE) | 0] > mostInBlock) {
        row = blocks.nextBlockWithin(mostInBlock, row, end);
        while (row < end && subjects[row] === subjects[row - 1]) row++;
        continue;
      }
      const first = row;
      let shortest = lengths[row++];
      for (; row < end && subjects[row] === subjects[first]; row++) shortest = Math.min(shortest, lengths[row]);
      if (rule.fixed + rule.perWord * shortest > most * (row - first)) continue;
      this.moveToRow(first);
      return;
    }
    this.moveToRow(startOfSubject(subjects, end - 1, this.start));
  }

  #rowAfter(subject: number): number {
    if (this.#lastBound.subject !== subject) {
      const row = skipBelow(this.rows.columns[SUBJECT], subject + 1, this.start, this.stretchEnd);
      this.#lastBound = { subject, row };
    }
    return this.#lastBound.row;
  }

  #blocksOf(leaf: Rows): PostingBlocks | undefined {
    if (leaf !== this.#measuredLeaf) this.#blocks = PostingBlocks.of(leaf, this.rule);
    this.#measuredLeaf = leaf;
    return this.#blocks;
  }
}
