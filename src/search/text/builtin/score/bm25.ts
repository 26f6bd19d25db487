/** BM25 as Lucene 8 computes it, but with exact lengths. A word never scores more than its rarity. */
import type { Rows } from '../../../../storage/rows/rows.js';
import type { Matches } from '../../matches.js';
import { LITERAL_LENGTH, PREDICATE, SUBJECT } from '../index-trees.js';
import { type Field, type IndexReader, isInField } from '../read/index-reader.js';
import type { RowVisitor } from '../read/visit-rows.js';
import { MatchCollector } from './match-collector.js';
import { BLOCK_SIZE, type DampingRule, PostingBlocks } from './posting-blocks.js';

/** k1: how slowly repeats of a word stop counting. */
const SATURATION = 1.2;
/** b: how much a long field counts against a match. */
const LENGTH_WEIGHT = 0.75;
const FIXED_DAMPING = SATURATION * (1 - LENGTH_WEIGHT);

/** The inverse document frequency. */
export function rarity(documentsWithWord: number, field: Field): number {
  return Math.log(1 + (field.documents - documentsWithWord + 0.5) / (documentsWithWord + 0.5));
}

export function dampingRuleOf(field: Field): DampingRule {
  return { fixed: FIXED_DAMPING, perWord: (SATURATION * LENGTH_WEIGHT) / field.averageLength };
}

/**
 * Counts the occurrences of a word or a phrase in one field, document by document, and scores them. A document is at
 * least as long as any of its literals, so the postings alone rule out most of those that score below `floor`.
 */
export class Occurrences {
  readonly #documents: MatchCollector;
  readonly #frequencies: number[] = [];
  readonly #literalLengths: number[] = [];
  readonly #rule: DampingRule;
  /** A document that is damped more does not reach the floor. */
  readonly #mostDamping: number;

  constructor(
    private readonly reader: IndexReader,
    private readonly field: Field,
    private readonly weight: number,
    floor: number,
  ) {
    this.#documents = new MatchCollector(reader.keyWidth, field);
    this.#rule = dampingRuleOf(field);
    this.#mostDamping = floor > 0 ? weight / floor - 1 : Infinity;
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
    if (this.#mostDamping === Infinity) {
      for (let row = start; row < end; row++) this.add(leaf, row, 1);
    } else if (end - start < BLOCK_SIZE) {
      this.#addHopeful(leaf, start, end, end);
    } else {
      this.#addHopefulBlocks(leaf, start, end);
    }
  };

  #addHopefulBlocks(leaf: Rows, start: number, end: number): void {
    const blocks = PostingBlocks.of(leaf, this.#rule);
    const { leastDampings } = blocks;
    const most = blocks.asMeasured(this.#mostDamping, this.#rule);
    const boundedEnd = Math.min(end, blocks.end);
    let row = this.#addHopeful(leaf, start, Math.min(end, blocks.start), end);
    while (row < boundedEnd) {
      const block = Math.floor(row / BLOCK_SIZE);
      const blockEnd = Math.min(boundedEnd, (block + 1) * BLOCK_SIZE);
      row = leastDampings[block] > most ? blockEnd : this.#addHopeful(leaf, row, blockEnd, end);
    }
    this.#addHopeful(leaf, row, end, end);
  }

  /**
   * Adds the subjects that start before `stop`, unless all their postings together fall short, and returns the row after
   * them. A subject's postings are all in view, unless they touch an edge of the leaf.
   */
  #addHopeful(leaf: Rows, start: number, stop: number, end: number): number {
    const subjects = leaf.columns[SUBJECT];
    const lengths = leaf.columns[LITERAL_LENGTH];
    const { fixed, perWord } = this.#rule;
    const most = this.#mostDamping;
    let row = start;
    while (row < stop) {
      const first = row;
      let shortest = lengths[row++];
      for (; row < end && subjects[row] === subjects[first]; row++) shortest = Math.min(shortest, lengths[row]);
      if (fixed + perWord * shortest > most * (row - first) && first > 0 && row < leaf.size) continue;
      for (let posting = first; posting < row; posting++) this.add(leaf, posting, 1);
    }
    return row;
  }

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
    if (this.#mostDamping === Infinity || last < 0) return;
    if (this.#damping(last, this.#literalLengths[last]) > this.#mostDamping) this.#documents.size--;
  }

  #score(document: number, length: number): number {
    return this.weight / (1 + this.#damping(document, length));
  }

  #damping(document: number, length: number): number {
    return (this.#rule.fixed + this.#rule.perWord * length) / this.#frequencies[document];
  }
}
