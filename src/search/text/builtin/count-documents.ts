import { type Rows, rowsOf } from '../../../storage/rows.js';
import { Uint32List } from '../../../storage/rows-builder.js';
import type { Tree } from '../../../storage/tree/tree.js';
import type { Deadline } from '../../../store/deadline.js';
import { ForwardCursor } from './forward-cursor.js';
import { isTimeToPoll } from './polling.js';

export interface DocumentCounts {
  /** The postings that are a word's first in a document. */
  readonly firstInDocument: Uint32Array;
  /** Rows of (word, predicate, documents). */
  readonly byField: Rows;
}

/**
 * The documents, and fields of documents, that have a word only through `postings` and not through `others`.
 * Document frequencies rise by these when the postings come, and fall by them when they go.
 */
export async function countDocuments(postings: Rows, others: Tree, deadline: Deadline): Promise<DocumentCounts> {
  const [words, subjects, graphs, predicates] = postings.columns;
  const firstInDocument = new Uint32List();
  const byField = new FieldTally();
  const stored = new ForwardCursor(others);
  const [document, field] = [{ ids: [0, 0, 0] }, { ids: [0, 0, 0, 0] }];
  let documentHasWord = false;

  for (let row = 0; row < postings.size; row++) {
    if (isTimeToPoll(row)) await deadline.pause();
    if (words[row] !== document.ids[0] || subjects[row] !== document.ids[1] || graphs[row] !== document.ids[2]) {
      document.ids[0] = field.ids[0] = words[row];
      document.ids[1] = field.ids[1] = subjects[row];
      document.ids[2] = field.ids[2] = graphs[row];
      const pending = stored.skipTo(document);
      if (pending) await pending;
      documentHasWord = stored.isAt(document);
      if (!documentHasWord) firstInDocument.push(row);
    } else if (predicates[row] === field.ids[3]) {
      continue;
    }
    field.ids[3] = predicates[row];
    const pending = documentHasWord ? stored.skipTo(field) : undefined;
    if (pending) await pending;
    if (!documentHasWord || !stored.isAt(field)) byField.add(words[row], predicates[row]);
  }
  return { firstInDocument: firstInDocument.toArray(), byField: byField.toRows() };
}

/** Counts pairs of word and predicate that come grouped by word. */
class FieldTally {
  readonly #words = new Uint32List();
  readonly #predicates = new Uint32List();
  readonly #counts = new Uint32List();
  readonly #lastRowOfPredicate = new Map<number, number>();

  add(word: number, predicate: number): void {
    const row = this.#lastRowOfPredicate.get(predicate);
    if (row !== undefined && this.#words.get(row) === word) {
      this.#counts.set(row, this.#counts.get(row) + 1);
      return;
    }
    this.#lastRowOfPredicate.set(predicate, this.#words.length);
    this.#words.push(word);
    this.#predicates.push(predicate);
    this.#counts.push(1);
  }

  toRows(): Rows {
    return rowsOf([this.#words.toArray(), this.#predicates.toArray(), this.#counts.toArray()]);
  }
}
