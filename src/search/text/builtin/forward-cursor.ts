import type { Pending } from '../../../base/maybe-promise.js';
import { compareToPrefix, type Prefix } from '../../../storage/rows/key-order.js';
import type { Cursor } from '../../../storage/tree/cursor.js';
import type { Tree } from '../../../storage/tree/tree.js';

/** Looks up keys in ascending order. A key that falls into the same gap as the last costs one comparison. */
export class ForwardCursor {
  readonly #cursor: Cursor;
  #isPlaced = false;

  /** @param seeks If they are many, their leaves stay out of the cache. */
  constructor(tree: Tree, seeks = 0) {
    this.#cursor = tree.sweep(seeks);
  }

  skipTo(key: Prefix): Pending {
    const cursor = this.#cursor;
    if (this.#isPlaced && (cursor.done || compareToPrefix(cursor.rows, cursor.index, key) >= 0)) return undefined;
    this.#isPlaced = true;
    return cursor.seek(key);
  }

  isAt(key: Prefix): boolean {
    return this.#cursor.isAt(key);
  }

  /** A column of the current row. */
  value(column: number): number {
    return this.#cursor.rows.columns[column][this.#cursor.index];
  }
}
