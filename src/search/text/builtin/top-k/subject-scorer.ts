import type { Rows } from '../../../../storage/rows/rows.js';
import { GRAPH, LITERAL, LITERAL_LENGTH, POSITION, PREDICATE, WORD_COUNT } from '../index-trees.js';
import { type Field, type IndexReader, isInField } from '../read/index-reader.js';
import type { DampingRule } from '../score/posting-blocks.js';
import type { BestDocuments } from './best-documents.js';
import { SubjectCursor } from './subject-cursor.js';
import type { WordCursor } from './word-cursor.js';

/** Scores the documents of a subject exactly. It uses up the postings that the cursors have in view. */
export class SubjectScorer {
  /** These too must have skipped to the subject. There are none if a posting tells the length of its document. */
  readonly lengths: readonly SubjectCursor[];
  readonly #keyWidth: number;

  constructor(
    { trees, context, keyWidth }: IndexReader,
    private readonly field: Field,
    private readonly rule: DampingRule,
    private readonly best: BestDocuments,
  ) {
    const ids = field.hasOneLiteralEach ? [] : field.ids;
    this.lengths = ids.map((id) => new SubjectCursor(trees.lengths, id, context.deadline));
    this.#keyWidth = keyWidth;
  }

  /** A document must have the first `requiredCount` of the words, and at least one. */
  scoreWords(subject: number, words: readonly WordCursor[], requiredCount: number): void {
    for (let next = this.#earliest(subject, words); next; next = this.#earliest(subject, words)) {
      const { rows, start } = next;
      let [score, length, requiredFound] = [0, 0, 0];
      for (let place = 0; place < words.length; place++) {
        const word = words[place];
        if (word.subject !== subject) continue;
        let frequency = 0;
        for (; this.#isInDocument(word, rows, start); word.start++) {
          if (!isInField(this.field, word.rows.columns[PREDICATE][word.start])) continue;
          length ||= this.#lengthOfDocument(subject, word);
          frequency++;
        }
        if (frequency === 0) continue;
        score += this.#score(word.weight, frequency, length);
        if (place < requiredCount) requiredFound++;
      }
      if (length > 0 && requiredFound === requiredCount) this.best.offer(rows, start, score);
    }
  }

  /** The words are in the order of the phrase, and all at the subject. */
  scorePhrase(subject: number, words: readonly WordCursor[]): void {
    const first = words[0];
    while (first.start < first.end) {
      const { rows, start } = first;
      let [frequency, length] = [0, 0];
      for (; this.#isInDocument(first, rows, start); first.start++) {
        if (!standInRow(words) || !isInField(this.field, rows.columns[PREDICATE][first.start])) continue;
        length ||= this.#lengthOfDocument(subject, first);
        frequency++;
      }
      if (frequency > 0) this.best.offer(rows, start, this.#score(first.weight, frequency, length));
    }
  }

  /** The word whose next posting is in the subject's first document that is left. */
  #earliest(subject: number, words: readonly WordCursor[]): WordCursor | undefined {
    let earliest: WordCursor | undefined;
    for (const word of words) {
      if (word.subject !== subject || word.start === word.end) continue;
      if (!earliest || compareTo(word, earliest.rows, earliest.start, this.#keyWidth) < 0) earliest = word;
    }
    return earliest;
  }

  #isInDocument(word: WordCursor, postings: Rows, row: number): boolean {
    return word.start < word.end && compareTo(word, postings, row, this.#keyWidth) === 0;
  }

  #lengthOfDocument(subject: number, { rows: { columns }, start }: WordCursor): number {
    if (this.lengths.length === 0) return columns[LITERAL_LENGTH][start];
    const graph = columns[GRAPH][start];
    let length = 0;
    for (const stored of this.lengths) {
      if (stored.subject !== subject) continue;
      const graphs = stored.rows.columns[GRAPH];
      while (stored.start < stored.end && graphs[stored.start] < graph) stored.start++;
      if (stored.start === stored.end || graphs[stored.start] !== graph) continue;
      length += stored.rows.columns[WORD_COUNT][stored.start];
    }
    return length;
  }

  #score(weight: number, frequency: number, length: number): number {
    return weight / (1 + (this.rule.fixed + this.rule.perWord * length) / frequency);
  }
}

/** Whether the other words follow the first one's next posting. Their postings before that place are used up. */
function standInRow(words: readonly WordCursor[]): boolean {
  const { rows, start } = words[0];
  for (let place = 1; place < words.length; place++) {
    const word = words[place];
    const position = rows.columns[POSITION][start] + place;
    let order = -1;
    for (; word.start < word.end; word.start++) {
      order = compareTo(word, rows, start, LITERAL) || word.rows.columns[POSITION][word.start] - position;
      if (order >= 0) break;
    }
    if (order !== 0) return false;
  }
  return true;
}

/** Compares a word's next posting with another of its subject. */
function compareTo({ rows, start }: WordCursor, postings: Rows, row: number, lastColumn: number): number {
  for (let column = GRAPH; column <= lastColumn; column++) {
    const difference = rows.columns[column][start] - postings.columns[column][row];
    if (difference !== 0) return difference;
  }
  return 0;
}
