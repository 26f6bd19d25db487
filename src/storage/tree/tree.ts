import type { MaybePromise } from '../../base/maybe-promise.js';
import type { NodeSource } from '../blocks/node-source.js';
import { isLeaf, type Link, rowsBelow } from '../blocks/node.js';
import {
  type Bound,
  compareRows,
  compareToPrefix,
  END,
  EVERY_KEY,
  findBound,
  MovingKey,
  type Prefix,
  START,
} from '../rows/key-order.js';
import { emptyRows, type Layout, type Rows, sliceRows } from '../rows/rows.js';
import { Cursor } from './cursor.js';
import { TreeEditor } from './tree-editor.js';

const ROWS_OF_LONG_PASS = 32_768;
/** A text is about as much work as this many columns. */
const COLUMNS_PER_TEXT = 16;

export interface TreeChange {
  /** Only their keys count. Keys that are absent are passed over. */
  readonly remove?: Rows;
  /** Applied after the removals. A row replaces the one with its key. */
  readonly insert?: Rows;
}

/** A sorted set of rows. It never changes: `change` gives a new tree that shares the untouched nodes. */
export class Tree {
  constructor(
    readonly source: NodeSource,
    readonly layout: Layout,
    readonly root: Link | undefined = undefined,
    /** The number of branch levels above the leaves. */
    readonly height = 0,
    readonly size = 0,
  ) {}

  /** How many rows of a long change go in at once. Wide rows are fewer, so that the deadline is checked as often. */
  get rowsPerPiece(): number {
    const { heldLeaves, leafRows } = this.source.limits;
    const { keyColumns, valueColumns = 0, text } = this.layout;
    const width = keyColumns + valueColumns + (text ? COLUMNS_PER_TEXT : 0);
    return Math.ceil((heldLeaves * leafRows) / Math.max(8, 2 * width));
  }

  cursor(): Cursor {
    return new Cursor(this.source, this.root);
  }

  /** A cursor for this many seeks in ascending order. */
  sweep(seeks: number): Cursor {
    return new Cursor(this.#sourceForPass(seeks), this.root);
  }

  /** The rows with a prefix, in order, a leaf at a time. */
  async *scan(prefix: Prefix = EVERY_KEY): AsyncGenerator<Rows> {
    const cursor = this.cursor();
    await cursor.seek(prefix);
    while (cursor.isAt(prefix)) {
      const end = cursor.endOf(prefix);
      yield sliceRows(cursor.rows, cursor.index, end);
      await cursor.advanceTo(end);
    }
  }

  /** The number of rows with a prefix, from two walks to a leaf. */
  count(prefix: Prefix): MaybePromise<number> {
    const start = this.rank(prefix, START);
    if (start instanceof Promise) return start.then(async (before) => (await this.rank(prefix, END)) - before);
    const end = this.rank(prefix, END);
    return end instanceof Promise ? end.then((rank) => rank - start) : end - start;
  }

  /** The number of rows before the start or the end of a prefix. */
  rank(prefix: Prefix, bound: Bound): MaybePromise<number> {
    return this.#rankBelow(this.root, prefix, bound, 0);
  }

  #rankBelow(top: Link | undefined, prefix: Prefix, bound: Bound, rowsBeforeTop: number): MaybePromise<number> {
    let before = rowsBeforeTop;
    let siblings: readonly Link[] | undefined;
    for (let link = top; link !== undefined;) {
      const node = this.source.get(link, siblings);
      if (node instanceof Promise) return node.then((loaded) => this.#rankBelow(loaded, prefix, bound, before));
      const position = findBound(node.rows, prefix, bound);
      if (isLeaf(node)) return before + position;
      for (let child = 0; child < position - 1; child++) before += node.counts[child];
      siblings = node.children;
      link = position === 0 ? undefined : siblings[position - 1];
    }
    return before;
  }

  /** The leaf that holds the row of this rank, and the row's place in it. */
  async locate(rank: number): Promise<{ rows: Rows; index: number }> {
    if (this.root === undefined || rank >= this.size) throw new RangeError(`the tree has no row ${rank}`);
    let node = await this.source.get(this.root);
    let index = rank;
    while (!isLeaf(node)) {
      let child = 0;
      while (index >= node.counts[child]) index -= node.counts[child++];
      node = await this.source.get(node.children[child], node.children);
    }
    return { rows: node.rows, index };
  }

  /** For each row, 1 if the tree has its key. Sorted rows are quickest. */
  async has(rows: Rows): Promise<Uint8Array> {
    const found = new Uint8Array(rows.size);
    const cursor = this.sweep(rows.size);
    const key = new MovingKey(this.layout, rows);
    for (let row = 0; row < rows.size && this.size > 0; row++) {
      key.moveTo(row);
      // Of the rows that fall into one gap, or after the end, only the first needs a seek.
      const isInSameGap =
        row > 0 &&
        (cursor.done || compareToPrefix(cursor.rows, cursor.index, key) > 0) &&
        compareRows(this.layout, rows, row - 1, rows, row) <= 0;
      if (isInSameGap) continue;
      const pending = cursor.seek(key);
      if (pending) await pending;
      if (cursor.isAt(key)) found[row] = 1;
    }
    return found;
  }

  /** Both sets of rows must be sorted and unique, as `sortUnique` leaves them. */
  async change(change: TreeChange): Promise<Tree> {
    if (!change.remove?.size && !change.insert?.size) return this;
    const { remove = emptyRows(this.layout), insert = emptyRows(this.layout) } = change;
    if (!this.source.stage || insert.size <= this.rowsPerPiece) return this.#edited(remove, insert);

    return (await this.change({ remove })).insertPieces(piecesOf(insert, this.rowsPerPiece));
  }

  /** A long insertion, from left to right. In a draft, each piece leaves memory before the next goes in. */
  async insertPieces(pieces: Iterable<Rows>): Promise<Tree> {
    let tree: Tree | undefined;
    for (const piece of pieces) {
      const before = tree ? await tree.staged() : this;
      tree = await before.change({ insert: piece });
    }
    return tree ?? this;
  }

  /** In a draft, the same rows with their new nodes out of memory. */
  async staged(): Promise<Tree> {
    const { source, layout, root, height, size } = this;
    if (!source.stage || root === undefined) return this;
    return new Tree(source, layout, (await source.stage([root]))[0], height, size);
  }

  /** A long pass reads each leaf once. Caching them would only give the garbage collector a large heap to go over. */
  #sourceForPass(rows: number): NodeSource {
    return rows < ROWS_OF_LONG_PASS ? this.source : this.source.passing();
  }

  async #edited(remove: Rows, insert: Rows): Promise<Tree> {
    const editor = new TreeEditor(this.#sourceForPass(remove.size + insert.size), this.layout, remove, insert);
    const { root, height } = await editor.edit(this.root, this.height);
    const size = root === undefined ? 0 : rowsBelow(await this.source.get(root));
    return new Tree(this.source, this.layout, root, height, size);
  }
}

function* piecesOf(rows: Rows, size: number): Generator<Rows> {
  for (let start = 0; start < rows.size; start += size) yield sliceRows(rows, start, Math.min(start + size, rows.size));
}
