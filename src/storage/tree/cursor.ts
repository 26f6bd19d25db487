import type { MaybePromise, Pending } from '../../base/maybe-promise.js';
import type { NodeSource } from '../blocks/node-source.js';
import { isLeaf, type Link, type TreeNode } from '../blocks/node.js';
import { compareToPrefix, END, EVERY_KEY, findBound, findBoundNear, type Prefix, START } from '../rows/key-order.js';
import type { Rows } from '../rows/rows.js';

const NO_ROWS: Rows = { size: 0, columns: [], texts: undefined };

/**
 * A position in a tree: row `index` of the leaf `rows`. Callers read the leaf's columns directly.
 * It starts out `done`; `seek` places it. Every move returns a promise only if it has to wait for a block.
 */
export class Cursor {
  rows = NO_ROWS;
  index = 0;
  /** The branches above the leaf, and the child taken at each. */
  readonly #branches: TreeNode[] = [];
  readonly #taken: number[] = [];
  #depth = 0;
  /** A seek to the start of the next leaf passes through this one again, and a long pass has it in no cache. */
  #leafLink: Link | undefined;
  #leaf: TreeNode | undefined;

  constructor(
    private readonly source: NodeSource,
    private readonly root: Link | undefined,
  ) {}

  get done(): boolean {
    return this.index >= this.rows.size;
  }

  /** Moves to the first row that does not come before the prefix. Either direction works; a short hop ahead is cheapest. */
  seek(prefix: Prefix): Pending {
    const { rows } = this;
    if (!this.done && compareToPrefix(rows, rows.size - 1, prefix) >= 0) {
      if (compareToPrefix(rows, this.index, prefix) < 0) {
        this.index = findBoundNear(rows, prefix, START, this.index + 1);
        return undefined;
      }
      if (compareToPrefix(rows, 0, prefix) < 0) {
        const isThere = compareToPrefix(rows, this.index - 1, prefix) < 0;
        if (!isThere) this.index = findBound(rows, prefix, START, 1, this.index);
        return undefined;
      }
    }
    this.#depth = 0;
    return this.root === undefined ? undefined : this.#descend(this.root, prefix);
  }

  /** Whether the current row has this prefix. */
  isAt(prefix: Prefix): boolean {
    return !this.done && compareToPrefix(this.rows, this.index, prefix) === 0;
  }

  /** Where the rows with this prefix end in the current leaf. At the leaf's size, they may go on in the next one. */
  endOf(prefix: Prefix): number {
    return findBoundNear(this.rows, prefix, END, this.index);
  }

  /** Moves to a later row of this leaf or, given the leaf's size, to the first row of the next one. */
  advanceTo(index: number): Pending {
    this.index = index;
    if (index < this.rows.size) return undefined;
    for (; this.#depth > 0; this.#depth--) {
      const { children } = this.#branches[this.#depth - 1];
      const next = ++this.#taken[this.#depth - 1];
      if (next < children.length) return this.#descend(children[next], EVERY_KEY);
    }
    return undefined;
  }

  next(): Pending {
    return this.advanceTo(this.index + 1);
  }

  #descend(from: Link, prefix: Prefix): Pending {
    for (let link = from; ;) {
      const node = (link === this.#leafLink && this.#leaf) || this.#load(link, prefix);
      if (node instanceof Promise) return node.then((loaded) => this.#descend(loaded, prefix));
      const position = findBound(node.rows, prefix, START);
      if (isLeaf(node)) {
        this.#leafLink = link;
        this.#leaf = node;
        this.rows = node.rows;
        return this.advanceTo(position);
      }
      // The child before the first one that starts within the prefix may end within it.
      const child = Math.max(0, position - 1);
      this.#branches[this.#depth] = node;
      this.#taken[this.#depth++] = child;
      link = node.children[child];
    }
  }

  #load(link: Link, prefix: Prefix): MaybePromise<TreeNode> {
    const siblings = this.#depth === 0 ? undefined : this.#branches[this.#depth - 1].children;
    return this.source.get(link, siblings, prefix === EVERY_KEY);
  }
}
