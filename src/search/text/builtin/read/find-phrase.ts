/** Phrases, which match within one literal. */
import { emptyRows, type Rows, rowsOf } from '../../../../storage/rows/rows.js';
import { LITERAL, POSITION, POSTING_LAYOUT, SUBJECT } from '../index-trees.js';
import { isTimeToPoll } from '../polling.js';
import type { IndexedWord, IndexReader } from './index-reader.js';
import type { Scope } from './visit-rows.js';

/** Word n of the phrase is at row `rows[n]` of `postings[n]`. The words are `moves` away from standing in a row. */
export type PhraseVisitor = (postings: readonly Rows[], rows: readonly number[], moves: number) => void;

interface Phrase {
  readonly words: readonly IndexedWord[];
  readonly slop: number;
}

/** Must be asked of postings in their order. */
type PostingTest = (leaf: Rows, row: number) => boolean;

/** Visits the occurrences in the order of the postings. */
export async function findPhrase(
  reader: IndexReader,
  phrase: Phrase,
  scope: Scope,
  visit: PhraseVisitor,
): Promise<void> {
  if (phrase.words.length === 0) return;
  const window = new PhraseWindow(await readPostings(reader, phrase, scope));
  for (let step = 0; window.separateRepeats(); step++) {
    if (isTimeToPoll(step)) await reader.context.deadline.pause();
    const moves = window.measure();
    if (moves <= phrase.slop) visit(window.postings, window.rows, moves);
    window.advance();
  }
}

/** The rarest word goes first, and each narrows the subjects for the next. A repeated word shares its postings. */
async function readPostings(reader: IndexReader, { words, slop }: Phrase, scope: Scope): Promise<Rows[]> {
  const ids = words.map(({ id }) => id);
  const hasFixedDistances = slop === 0 && new Set(ids).size === ids.length;
  const byWord = new Map<number, Rows>();
  let previous: { postings: Rows; place: number } | undefined;
  for (const word of words.toSorted((left, right) => left.documents - right.documents)) {
    if (byWord.has(word.id)) continue;
    const place = ids.indexOf(word.id);
    const only: Scope = previous ? { ...scope, subjects: previous.postings.columns[SUBJECT] } : scope;
    const keeps = previous && hasFixedDistances ? standingAfter(previous.postings, place - previous.place) : undefined;
    previous = { postings: await copyPostings(reader, word, only, keeps), place };
    byWord.set(word.id, previous.postings);
  }
  return ids.flatMap((id) => byWord.get(id) ?? []);
}

/** Whether a posting is `distance` words after one of `others`, in the same statement. */
function standingAfter(others: Rows, distance: number): PostingTest {
  let other = 0;
  return ({ columns }, row) => {
    for (; other < others.size; other++) {
      let order = 0;
      for (let column = SUBJECT; order === 0 && column <= LITERAL; column++) {
        order = others.columns[column][other] - columns[column][row];
      }
      order ||= others.columns[POSITION][other] + distance - columns[POSITION][row];
      if (order >= 0) return order === 0;
    }
    return false;
  };
}

/** A visit is mostly of one row, so the rows are noted first and copied a column at a time. */
async function copyPostings(reader: IndexReader, word: IndexedWord, scope: Scope, keeps?: PostingTest): Promise<Rows> {
  const stretches: { leaf: Rows; rows: number[] }[] = [];
  let stretch: (typeof stretches)[number] | undefined;
  await reader.visitPostings([word], scope, (leaf, start, end) => {
    if (stretch?.leaf !== leaf) stretches.push((stretch = { leaf, rows: [] }));
    for (let row = start; row < end; row++) if (!keeps || keeps(leaf, row)) stretch.rows.push(row);
  });
  const size = stretches.reduce((total, { rows }) => total + rows.length, 0);
  const columns = emptyRows(POSTING_LAYOUT).columns.map((_, column) => {
    const copy = new Uint32Array(size);
    let next = 0;
    for (const { leaf, rows } of stretches) {
      const source = leaf.columns[column];
      for (let index = 0; index < rows.length; index++) copy[next++] = source[rows[index]];
    }
    return copy;
  });
  return rowsOf(columns);
}

/**
 * One posting for each word of the phrase. Each says where the phrase would start: at its position less the word's
 * place in the phrase. The moves needed are the spread of those starts, and only moving the earliest can narrow it.
 */
class PhraseWindow {
  readonly rows: number[];
  /** For each word, the last place before it with the same word, or -1. */
  readonly #earlierRepeats: number[];
  #earliest = 0;

  constructor(readonly postings: readonly Rows[]) {
    this.rows = postings.map(() => 0);
    this.#earlierRepeats = postings.map((own, place) => (place === 0 ? -1 : postings.lastIndexOf(own, place - 1)));
  }

  /** Keeps one token from standing for two words. False once a word has run out of postings. */
  separateRepeats(): boolean {
    const { rows } = this;
    for (let place = 0; place < rows.length; place++) {
      const repeat = this.#earlierRepeats[place];
      if (repeat >= 0 && rows[place] <= rows[repeat]) rows[place] = rows[repeat] + 1;
      if (rows[place] >= this.postings[place].size) return false;
    }
    return true;
  }

  /** The moves needed, or Infinity if the postings are not all in one statement. */
  measure(): number {
    let earliest = 0;
    let latest = 0;
    for (let place = 1; place < this.rows.length; place++) {
      if (this.#compare(place, earliest) < 0) earliest = place;
      else if (this.#compare(place, latest) > 0) latest = place;
    }
    this.#earliest = earliest;
    return this.#compareStatements(latest, earliest) === 0 ? this.#start(latest) - this.#start(earliest) : Infinity;
  }

  advance(): void {
    this.rows[this.#earliest]++;
  }

  #compare(left: number, right: number): number {
    return this.#compareStatements(left, right) || this.#start(left) - this.#start(right);
  }

  #compareStatements(left: number, right: number): number {
    for (let column = SUBJECT; column <= LITERAL; column++) {
      const difference = this.#value(left, column) - this.#value(right, column);
      if (difference !== 0) return difference;
    }
    return 0;
  }

  #start(place: number): number {
    return this.#value(place, POSITION) - place;
  }

  #value(place: number, column: number): number {
    return this.postings[place].columns[column][this.rows[place]];
  }
}
