import type { Rows } from '../../../storage/rows.js';
import type { IndexReader } from './index-reader.js';
import { LITERAL_LENGTH, SUBJECT } from './index-trees.js';
import type { WeightedWord } from './plain-words.js';
import { BLOCK_SIZE, type DampingRule, PostingBlocks } from './posting-blocks.js';
import { SubjectCursor } from './subject-cursor.js';

/** Fewer postings than this are read sooner than their leaf's blocks are measured. */
const FEWEST_ROWS_FOR_BLOCKS = 4 * BLOCK_SIZE;

/** The postings of one word, and what they tell of a subject's score: a document is no shorter than its literals. */
export class WordCursor extends SubjectCursor {
  readonly weight: number;
  #measuredLeaf: Rows | undefined;
  #blocks: PostingBlocks | undefined;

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

  /** Moves on while the ceiling is below `floor`. If that holds for all of the stretch, it stops at the last subject. */
  passHopeless(floor: number): void {
    const { rows, stretchEnd, rule } = this;
    const [subjects, lengths] = [rows.columns[SUBJECT], rows.columns[LITERAL_LENGTH]];
    const most = this.weight / floor - 1;
    const blocks = stretchEnd - this.start < FEWEST_ROWS_FOR_BLOCKS ? undefined : this.#blocksOf(rows);
    const mostInBlock = blocks?.asMeasured(most, rule) ?? most;
    let row = this.start;
    while (row < stretchEnd) {
      if (blocks && blocks.leastDampings[(row / BLOCK_SIZE) | 0] > mostInBlock) {
        row = blocks.nextBlockWithin(mostInBlock, row, stretchEnd);
        while (row < stretchEnd && subjects[row] === subjects[row - 1]) row++;
        continue;
      }
      const first = row;
      let shortest = lengths[row++];
      for (; row < stretchEnd && subjects[row] === subjects[first]; row++) shortest = Math.min(shortest, lengths[row]);
      if (rule.fixed + rule.perWord * shortest > most * (row - first)) continue;
      this.moveToRow(first);
      return;
    }
    row = stretchEnd - 1;
    while (row > this.start && subjects[row - 1] === subjects[row]) row--;
    this.moveToRow(row);
  }

  #blocksOf(leaf: Rows): PostingBlocks | undefined {
    if (leaf !== this.#measuredLeaf) this.#blocks = PostingBlocks.of(leaf, this.rule);
    this.#measuredLeaf = leaf;
    return this.#blocks;
  }
}
