/** BM25 as Lucene 8 computes it, but with exact lengths. A word never scores more than its rarity. */
import type { Rows } from '../../../storage/rows.js';
import type { Matches } from '../matches.js';
import { type Field, type IndexReader, isInField } from './index-reader.js';
import { LITERAL_LENGTH, PREDICATE, SUBJECT } from './index-trees.js';
import { MatchCollector } from './match-collector.js';
import { BLOCK_SIZE, blocksOf } from './posting-blocks.js';
import type { RowVisitor } from './visit-rows.js';

/** k1: how slowly repeats of a word stop counting. */
const SATURATION = 1.2;
/** b: how much a long field counts against a match. */
const LENGTH_WEIGHT = 0.75;
const FIXED_DAMPING = SATURATION * (1 - LENGTH_WEIGHT);

/** The inverse document frequency. */
export function rarity(documentsWithWord: number, field: Field): number {
  return Math.log(1 + (field.documents - documentsWithWord + 0.5) / (documentsWithWord + 0.5));
}

/**
 * Counts the occurrences of a word or a phrase in one field, document by document, and scores them. A document is at
 * least as long as any of its literals, so the postings alone rule out most of those that score below `floor`.
 */
export class Occurrences {
  readonly #documents: MatchCollector;
  readonly #frequencies: number[] = [];
  readonly #literalLengths: number[] = [];
  readonly #dampingPerWord: number;
  /** One occurrence in a longer literal does not reach the floor. */
  readonly #longestForOne: number;

  constructor(
    private readonly reader: IndexReader,
    private readonly field: Field,
    private readonly weight: number,
    private readonly floor: number,
  ) {
    this.#documents = new MatchCollector(reader.keyWidth);
    this.#dampingPerWord = (SATURATION * LENGTH_WEIGHT) / field.averageLength;
    this.#longestForOne = floor > 0 ? (weight / floor - 1 - FIXED_DAMPING) / this.#dampingPerWord : Infinity;
  }

  /** Postings must come in order. Those of other fields are passed over. */
  add(postings: Rows, row: number, amount: number): void {
    if (!isInField(this.field, postings.columns[PREDICATE][row])) return;
    const documents = this.#documents;
    if (documents.endsWith(postings, row)) {
      this.#frequencies[documents.size - 1] += amount;
      return;
    }
    this.#dropLastIfHopeless();
    this.#frequencies[documents.size] = amount;
    this.#literalLengths[documents.size] = postings.columns[LITERAL_LENGTH][row];
    documents.add(postings, row);
  }

  /** Adds the postings of one word, except the blocks in which nothing reaches the floor. */
  readonly addPostings: RowVisitor = (leaf, start, end) => {
    const blocks = this.floor > 0 && end - start >= BLOCK_SIZE ? blocksOf(leaf) : undefined;
    const subjects = leaf.columns[SUBJECT];
    const lengths = leaf.columns[LITERAL_LENGTH];
    for (let row = start; row < end;) {
      const block = Math.floor(row / BLOCK_SIZE);
      const blockEnd = Math.min(end, (block + 1) * BLOCK_SIZE);
      if (blocks && this.#ceiling(blocks.highestFrequencies[block], blocks.leastLengthsEach[block]) < this.floor) {
        row = blockEnd;
      }
      for (; row < blockEnd; row++) {
        const isAlone =
          row > start && row + 1 < end && subjects[row - 1] < subjects[row] && subjects[row] < subjects[row + 1];
        if (!isAlone || lengths[row] <= this.#longestForOne) this.add(leaf, row, 1);
      }
    }
  };

  /** Scores that are exact in a field of one literal each, and otherwise may be too high. */
  ceilings(): Matches {
    this.#dropLastIfHopeless();
    const scores = new Float64Array(this.#documents.size);
    for (let row = 0; row < scores.length; row++) scores[row] = this.#score(row, this.#literalLengths[row]);
    return { size: scores.length, keys: this.#documents.keys(), scores };
  }

  async scores(): Promise<Matches> {
    const matches = this.ceilings();
    if (this.field.hasOneLiteralEach) return matches;
    const lengths = await this.reader.lengths(matches, this.field);
    for (let row = 0; row < matches.size; row++) matches.scores[row] = this.#score(row, lengths[row]);
    return matches;
  }

  #dropLastIfHopeless(): void {
    const last = this.#documents.size - 1;
    if (this.floor > 0 && last >= 0 && this.#score(last, this.#literalLengths[last]) < this.floor) {
      this.#documents.size--;
    }
  }

  #score(document: number, length: number): number {
    const frequency = this.#frequencies[document];
    return this.#ceiling(frequency, length / frequency);
  }

  /** The score with its fraction reduced by the frequency, so that bounds on the two arguments bound it. */
  #ceiling(frequency: number, lengthEach: number): number {
    return this.weight / (1 + FIXED_DAMPING / frequency + this.#dampingPerWord * lengthEach);
  }
}
