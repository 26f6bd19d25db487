import type { Deadline } from '../../../../base/deadline.js';
import { StorageError } from '../../../../base/errors.js';
import { filterRows, gather, rowsOf } from '../../../../storage/rows/rows.js';
import type { Tree } from '../../../../storage/tree/tree.js';
import { ForwardCursor } from '../forward-cursor.js';
import { isTimeToPoll } from '../polling.js';
import type { WordTable } from './word-table.js';

const LAST_WORD_ID = 0xffffffff;

/** The rows of the word tree that one change touches. The columns are indexed by the change's own word numbers. */
export class ChangedWords {
  readonly ids: Uint32Array;
  readonly documents: Uint32Array;
  readonly statements: Uint32Array;
  readonly extraKeyUses: Uint32Array;
  readonly #words: readonly string[];
  readonly #sortedWords: string[] = [];
  readonly #sortedNumbers: Uint32Array;

  constructor(
    private readonly tree: Tree,
    table: WordTable,
    deadline: Deadline,
  ) {
    const { words } = table;
    this.ids = new Uint32Array(words.length);
    this.documents = new Uint32Array(words.length);
    this.statements = new Uint32Array(words.length);
    this.extraKeyUses = new Uint32Array(words.length);
    this.#sortedNumbers = table.sortedNumbers(deadline);
    this.#words = words;
  }

  /**
   * Reads the stored rows, and returns the next free id. New words get their ids in alphabetical order, so that the
   * postings of a prefix lie together.
   */
  async load(firstFreeId: number, deadline: Deadline): Promise<number> {
    let nextId = firstFreeId;
    const stored = new ForwardCursor(this.tree, this.ids.length);
    const key = { text: '', ids: [] };
    for (let rank = 0; rank < this.#words.length; rank++) {
      if (isTimeToPoll(rank)) await deadline.pause();
      const number = this.#sortedNumbers[rank];
      key.text = this.#words[number];
      this.#sortedWords.push(key.text);
      const pending = stored.skipTo(key);
      if (pending) await pending;
      if (stored.isAt(key)) {
        this.ids[number] = stored.value(0);
        this.documents[number] = stored.value(1);
        this.statements[number] = stored.value(2);
        this.extraKeyUses[number] = stored.value(3);
      } else {
        this.ids[number] = nextId++;
      }
    }
    if (nextId > LAST_WORD_ID) throw new StorageError('a text index has run out of word ids; reindex it');
    return nextId;
  }

  /** The tree with the counts as they are now, and without the words that nothing uses. */
  save(): Promise<Tree> {
    const byNumber = [this.ids, this.documents, this.statements, this.extraKeyUses];
    const columns = byNumber.map((column) => gather(column, this.#sortedNumbers));
    const rows = rowsOf(columns, this.#sortedWords);
    const isUsed = (row: number) => columns[1][row] > 0 || columns[3][row] > 0;
    return this.tree.change({ remove: filterRows(rows, (row) => !isUsed(row)), insert: filterRows(rows, isUsed) });
  }
}
