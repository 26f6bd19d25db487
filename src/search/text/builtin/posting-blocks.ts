/** What a search must know of a stretch of postings to pass it over. It is worked out from a leaf, and never stored. */
import type { Rows } from '../../../storage/rows.js';
import { LITERAL_LENGTH, SUBJECT } from './index-trees.js';

export const BLOCK_SIZE = 32;

/** Block n has the leaf's rows from n × `BLOCK_SIZE` on. Its figures hold for every subject that has a row in it. */
export interface PostingBlocks {
  /** No document has the word more often. Infinity if its postings may go on in another leaf. */
  readonly highestFrequencies: Float64Array;
  /** No document has fewer words for each occurrence of the word. */
  readonly leastLengthsEach: Float64Array;
}

/** A leaf never changes, so its blocks live as long as it stays decoded. */
const blocksOfLeaves = new WeakMap<Rows, PostingBlocks>();

export function blocksOf(leaf: Rows): PostingBlocks {
  let blocks = blocksOfLeaves.get(leaf);
  if (!blocks) blocksOfLeaves.set(leaf, (blocks = measureBlocks(leaf)));
  return blocks;
}

function measureBlocks({ size, columns }: Rows): PostingBlocks {
  const [words, subjects, lengths] = [columns[0], columns[SUBJECT], columns[LITERAL_LENGTH]];
  const highestFrequencies = new Float64Array(Math.ceil(size / BLOCK_SIZE));
  const leastLengthsEach = new Float64Array(highestFrequencies.length).fill(Infinity);
  for (let start = 0, end = 0; start < size; start = end) {
    let shortest = Infinity;
    for (; end < size && words[end] === words[start] && subjects[end] === subjects[start]; end++) {
      shortest = Math.min(shortest, lengths[end]);
    }
    const frequency = start === 0 || end === size ? Infinity : end - start;
    for (let block = Math.floor(start / BLOCK_SIZE); block * BLOCK_SIZE < end; block++) {
      highestFrequencies[block] = Math.max(highestFrequencies[block], frequency);
      leastLengthsEach[block] = Math.min(leastLengthsEach[block], shortest / frequency);
    }
  }
  return { highestFrequencies, leastLengthsEach };
}
