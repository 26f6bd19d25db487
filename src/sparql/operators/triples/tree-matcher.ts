import type { Pending } from '../../../base/maybe-promise.js';
import { endOfRun, firstAtLeast } from '../../../storage/rows/column-search.js';
import type { Cursor } from '../../../storage/tree/cursor.js';
import { valueAt } from './access-path.js';
import type { Matcher } from './match-reader.js';
import type { Matches } from './matches.js';

/** Moves one cursor from key to key: a merge join where the keys are close, and seeks where they are far apart. */
export class TreeMatcher implements Matcher {
  readonly #prefix: { ids: number[] };
  /** How many input rows are finished. */
  #finished = 0;
  /** The cursor is among the matches of the first row that is not. */
  #isPlaced = false;

  constructor(
    readonly matches: Matches,
    private readonly cursor: Cursor,
    /** The input rows, in the order in which they are looked up. */
    private readonly order: Uint32Array,
  ) {
    this.#prefix = { ids: matches.path.prefix.map(() => 0) };
  }

  get done(): boolean {
    return this.#finished === this.order.length;
  }

  fill(): Pending {
    while (!this.done && !this.matches.isFull) {
      const pending = this.#isPlaced ? this.#readLeaf() : this.#place();
      if (pending) return pending;
    }
    return undefined;
  }

  #place(): Pending {
    const { ids } = this.#prefix;
    const row = this.order[this.#finished];
    for (let index = 0; index < ids.length; index++) ids[index] = valueAt(this.matches.path.prefix[index], row);
    this.#isPlaced = true;
    return this.cursor.seek(this.#prefix);
  }

  /** Takes the current row's matches in this leaf, and if that finishes it, those of the next rows too. */
  #readLeaf(): Pending {
    const { cursor, matches } = this;
    const leaf = cursor.rows;
    const row = this.order[this.#finished];
    const end = cursor.endOf(this.#prefix);
    const reached = matches.add(leaf, cursor.index, end, row);
    const isFinished = cursor.done || (reached === end && end < leaf.size) || matches.isSettled(row);
    if (isFinished) {
      this.#finished++;
      this.#isPlaced = false;
      if (matches.path.keys && !cursor.done && !this.done) this.#mergeWithinLeaf(matches.path.keys);
    }
    matches.copyValues(leaf);
    return isFinished ? undefined : cursor.advanceTo(reached);
  }

  /** Goes on while all matches of a key must be in this leaf. It then has only one column to search. */
  #mergeWithinLeaf(keys: Uint32Array): void {
    const { cursor, matches, order } = this;
    const { constants, prefix } = matches.path;
    const leaf = cursor.rows;
    let low = 0;
    let high = leaf.size;
    for (let index = 0; index < constants.length; index++) {
      low = firstAtLeast(leaf.columns[index], constants[index], low, high);
      high = endOfRun(leaf.columns[index], constants[index], low, high);
    }
    if (low === high) return;
    const column = leaf.columns[constants.length];
    // The first and the last key of the leaf may go on in its neighbours.
    const above = low > 0 ? 0 : column[0];
    const last = column[high - 1];
    const endsHere = high < leaf.size;
    const hasMoreKeys = prefix.length > constants.length + 1;

    let lastKey = 0;
    let start = low;
    let end = low;
    let next = this.#finished;
    for (; next < order.length; next++) {
      const row = order[next];
      const key = keys[row];
      if (key !== lastKey) {
        if (key <= above || (key >= last && !endsHere)) break;
        start = firstAtLeast(column, key, key > lastKey ? end : low, high);
        end = endOfRun(column, key, start, high);
        lastKey = key;
      }
      if (start === end) continue;
      if (hasMoreKeys) matches.narrow(leaf, start, end, row);
      const stop = hasMoreKeys ? matches.end : end;
      const reached = matches.add(leaf, hasMoreKeys ? matches.start : start, stop, row);
      if (reached < stop) {
        this.#suspendAt(row, reached);
        break;
      }
    }
    this.#finished = next;
  }

  #suspendAt(row: number, index: number): void {
    this.#prefix.ids = this.matches.path.prefix.map((source) => valueAt(source, row));
    this.#isPlaced = true;
    this.cursor.index = index;
  }
}
