import { gather, type Rows, rowsOf } from '../../../storage/rows.js';
import { Uint32List } from '../../../storage/rows-builder.js';
import type { Tree } from '../../../storage/tree/tree.js';
import type { Deadline } from '../../../store/deadline.js';
import { ForwardCursor } from './forward-cursor.js';
import { isTimeToPoll } from './polling.js';

/** An entry for each pair of a word and a predicate. */
export interface DocumentCounts {
  readonly firstPostings: Uint32Array;
  /** A document that has the word in several fields counts in the first of them. */
  readonly documents: Uint32Array;
  readonly statements: Uint32Array;
  /** Rows of (word, predicate, documents, statements). Here a document counts in each of its fields. */
  readonly byField: Rows;
}

/**
 * The statements, documents and fields of documents that have a word only through `postings` and not through `others`.
 * Document frequencies rise by these when the postings come, and fall by them when they go.
 */
export async function countDocuments(postings: Rows, others: Tree, deadline: Deadline): Promise<DocumentCounts> {
  const [words, subjects, graphs, predicates, literals] = postings.columns;
  const tally = new FieldTally(words, predicates);
  const stored = others.size === 0 ? undefined : new ForwardCursor(others);
  const [document, field] = [{ ids: [0, 0, 0] }, { ids: [0, 0, 0, 0] }];
  let documentHasWord = false;

  for (let row = 0; row < postings.size; row++) {
    if (isTimeToPoll(row)) await deadline.pause();
    const startsDocument =
      words[row] !== document.ids[0] || subjects[row] !== document.ids[1] || graphs[row] !== document.ids[2];
    const startsField = startsDocument || predicates[row] !== field.ids[3];
    if (!startsField && literals[row] === literals[row - 1]) continue;
    if (startsDocument) {
      document.ids[0] = field.ids[0] = words[row];
      document.ids[1] = field.ids[1] = subjects[row];
      document.ids[2] = field.ids[2] = graphs[row];
      const pending = stored?.skipTo(document);
      if (pending) await pending;
      documentHasWord = stored?.isAt(document) ?? false;
    }
    field.ids[3] = predicates[row];
    const pending = startsField && documentHasWord ? stored?.skipTo(field) : undefined;
    if (pending) await pending;
    const isNewInField = startsField && !(documentHasWord && stored?.isAt(field));
    tally.addStatement(row, startsDocument && !documentHasWord, isNewInField);
  }
  return tally.toCounts();
}

/** Counts by word and predicate. The postings come grouped by word. */
class FieldTally {
  readonly #firstPostings = new Uint32List();
  readonly #documents = new Uint32List();
  readonly #fields = new Uint32List();
  readonly #statements = new Uint32List();
  readonly #lastEntryOfPredicate = new Map<number, number>();

  constructor(
    private readonly words: Uint32Array,
    private readonly predicates: Uint32Array,
  ) {}

  addStatement(posting: number, isNewInDocument: boolean, isNewInField: boolean): void {
    const entry = this.#entryOf(posting);
    this.#statements.set(entry, this.#statements.get(entry) + 1);
    if (isNewInDocument) this.#documents.set(entry, this.#documents.get(entry) + 1);
    if (isNewInField) this.#fields.set(entry, this.#fields.get(entry) + 1);
  }

  toCounts(): DocumentCounts {
    const [firstPostings, statements] = [this.#firstPostings.toArray(), this.#statements.toArray()];
    const keys = [this.words, this.predicates].map((column) => gather(column, firstPostings));
    const byField = rowsOf([...keys, this.#fields.toArray(), statements]);
    return { firstPostings, documents: this.#documents.toArray(), statements, byField };
  }

  #entryOf(posting: number): number {
    const known = this.#lastEntryOfPredicate.get(this.predicates[posting]);
    if (known !== undefined && this.words[this.#firstPostings.get(known)] === this.words[posting]) return known;
    const entry = this.#firstPostings.length;
    this.#lastEntryOfPredicate.set(this.predicates[posting], entry);
    this.#firstPostings.push(posting);
    for (const counts of [this.#documents, this.#fields, this.#statements]) counts.push(0);
    return entry;
  }
}
