import type { Deadline } from '../../../../base/deadline.js';
import { Uint32List } from '../../../../storage/rows/rows-builder.js';
import { gather, type Rows, rowsOf } from '../../../../storage/rows/rows.js';
import type { Tree } from '../../../../storage/tree/tree.js';
import { ForwardCursor } from '../forward-cursor.js';
import { ROWS_BETWEEN_POLLS } from '../polling.js';

/** An entry for each pair of a word and a predicate. */
export interface DocumentCounts {
  readonly firstPostings: Uint32Array;
  /** A document that has the word in several fields counts in the first of them. */
  readonly documents: Uint32Array;
  readonly statements: Uint32Array;
  /** Rows of (word, predicate, documents, statements). Here a document counts in each of its fields. */
  readonly byField: Rows;
}

/** The postings that stay as they are. */
export interface OtherPostings {
  readonly tree: Tree;
  /** None has a later subject. New subjects get the highest ids, so most of a load needs no look-up. */
  readonly lastSubject: number;
}

/** What a posting is the first of. Each implies those before it. */
const NOTHING = 0;
const STATEMENT = 1;
const FIELD = 2;
const DOCUMENT = 3;

/**
 * The statements, documents and fields of documents that have a word only through `postings` and not through `others`.
 * Document frequencies rise by these when the postings come, and fall by them when they go.
 */
export async function countDocuments(
  postings: Rows,
  others: OtherPostings,
  deadline: Deadline,
): Promise<DocumentCounts> {
  const firsts = new Uint8Array(postings.size);
  const tally = new FieldTally(postings, firsts);
  const stored = new ForwardCursor(others.tree, postings.size);
  for (let start = 0; start < postings.size; start += ROWS_BETWEEN_POLLS) {
    await deadline.pause();
    const end = Math.min(postings.size, start + ROWS_BETWEEN_POLLS);
    for (const row of markFirsts(postings, start, end, firsts, others.lastSubject)) {
      // The key of the document, and then that of the field.
      for (let first = firsts[row]; first >= FIELD; first--) {
        const key = { ids: postings.columns.slice(0, first === DOCUMENT ? 3 : 4).map((column) => column[row]) };
        const pending = stored.skipTo(key);
        if (pending) await pending;
        if (!stored.isAt(key)) break;
        firsts[row]--;
      }
    }
    tally.add(start, end);
  }
  return tally.toCounts();
}

/** Returns the rows that may be no first of a field after all, since their subject is not new. */
function markFirsts({ columns }: Rows, start: number, end: number, firsts: Uint8Array, lastSubject: number): number[] {
  const [words, subjects, graphs, predicates, literals] = columns;
  const doubtful: number[] = [];
  for (let row = start; row < end; row++) {
    if (row === 0 || subjects[row] !== subjects[row - 1] || words[row] !== words[row - 1]) firsts[row] = DOCUMENT;
    else if (graphs[row] !== graphs[row - 1]) firsts[row] = DOCUMENT;
    else if (predicates[row] !== predicates[row - 1]) firsts[row] = FIELD;
    else if (literals[row] !== literals[row - 1]) firsts[row] = STATEMENT;
    if (subjects[row] <= lastSubject && firsts[row] >= FIELD) doubtful.push(row);
  }
  return doubtful;
}

/** Counts by word and predicate. The postings come grouped by word. */
class FieldTally {
  readonly #words: Uint32Array;
  readonly #predicates: Uint32Array;
  readonly #firstPostings = new Uint32List();
  readonly #documents = new Uint32List();
  readonly #fields = new Uint32List();
  readonly #statements = new Uint32List();
  readonly #lastEntryOfPredicate = new Map<number, number>();

  constructor(
    { columns }: Rows,
    private readonly firsts: Uint8Array,
  ) {
    [this.#words, , , this.#predicates] = columns;
  }

  add(start: number, end: number): void {
    const [words, predicates, firsts] = [this.#words, this.#predicates, this.firsts];
    for (let row = start; row < end;) {
      const entry = this.#entryOf(row);
      const word = words[row];
      const predicate = predicates[row];
      let statements = this.#statements.get(entry);
      let fields = this.#fields.get(entry);
      let documents = this.#documents.get(entry);
      for (; row < end && words[row] === word && predicates[row] === predicate; row++) {
        if (firsts[row] !== NOTHING) statements++;
        if (firsts[row] >= FIELD) fields++;
        if (firsts[row] === DOCUMENT) documents++;
      }
      this.#statements.set(entry, statements);
      this.#fields.set(entry, fields);
      this.#documents.set(entry, documents);
    }
  }

  toCounts(): DocumentCounts {
    const [firstPostings, statements] = [this.#firstPostings.toArray(), this.#statements.toArray()];
    const keys = [this.#words, this.#predicates].map((column) => gather(column, firstPostings));
    const byField = rowsOf([...keys, this.#fields.toArray(), statements]);
    return { firstPostings, documents: this.#documents.toArray(), statements, byField };
  }

  #entryOf(posting: number): number {
    const known = this.#lastEntryOfPredicate.get(this.#predicates[posting]);
    if (known !== undefined && this.#words[this.#firstPostings.get(known)] === this.#words[posting]) return known;
    const entry = this.#firstPostings.length;
    this.#lastEntryOfPredicate.set(this.#predicates[posting], entry);
    this.#firstPostings.push(posting);
    this.#documents.push(0);
    this.#fields.push(0);
    this.#statements.push(0);
    return entry;
  }
}
