import type { NodeSource } from '../blocks/node-source.js';
import { isLeaf, leafOf, type Link, type TreeNode } from '../blocks/node.js';
import { compareToPrefix, END, findBound, findBoundNear, keyAt, type Prefix, START } from '../rows/key-order.js';
import { emptyRows, type Layout, type Rows, sliceRows } from '../rows/rows.js';
import { BranchBuilder } from './branch-builder.js';
import { mergeRows } from './merge-rows.js';
import { areUnderfull, packNodes, splitNode } from './node-packing.js';

/** Applies one sorted change to a tree in a single pass from left to right, copying only the nodes that it touches. */
export class TreeEditor {
  #nextRemoval = 0;
  #nextInsertion = 0;
  #newLeaves = 0;
  /** How many changes the nodes that have been packed have taken. */
  #packedChanges = 0;

  constructor(
    private readonly source: NodeSource,
    private readonly layout: Layout,
    private readonly removals: Rows,
    private readonly insertions: Rows,
  ) {}

  async edit(oldRoot: Link | undefined, oldHeight: number): Promise<{ root: Link | undefined; height: number }> {
    const top = oldRoot === undefined ? leafOf(emptyRows(this.layout)) : await this.source.get(oldRoot);
    let level = splitNode(await this.#rewrite(top, undefined), this.source.limits, true);
    if (level.length === 0) return { root: undefined, height: 0 };

    let height = oldHeight;
    for (; level.length > 1; height++) {
      level = splitNode(new BranchBuilder(this.layout).add(level).build(), this.source.limits, true);
    }

    let root: Link = level[0];
    for (let node = level[0]; node.children.length === 1; height--) {
      root = node.children[0];
      node = await this.source.get(root);
    }
    return { root, height };
  }

  /** The node with every remaining change below `limit` applied. It may be too large for a block, or empty. */
  async #rewrite(node: TreeNode, limit: Prefix | undefined): Promise<TreeNode> {
    if (isLeaf(node)) return leafOf(this.#rewriteRows(node.rows, limit));

    const { limits } = this.source;
    const branch = new BranchBuilder(this.layout);
    const width = node.children.length;
    // Neighbours that have changed are packed together, which keeps blocks full after a large change.
    const unpacked: TreeNode[] = [];
    for (let index = 0; index < width; index++) {
      const changed = this.#nextChangedChild(node, index, limit);
      while (index < changed && areUnderfull(unpacked, limits))
        unpacked.push(await this.source.get(node.children[index++]));
      if (index < changed) {
        branch.add(this.#pack(unpacked.splice(0), false));
        branch.keep(node, index, changed);
        index = changed;
      }
      if (index === width) break;
      const childLimit = index === width - 1 ? limit : keyAt(this.layout, node.rows, index + 1);
      const rewritten = await this.#rewrite(await this.source.get(node.children[index], node.children), childLimit);
      if (rewritten.rows.size > 0) unpacked.push(rewritten);
    }
    const endsTree = limit === undefined;
    const neighbour = !endsTree && areUnderfull(unpacked, limits) ? branch.pop() : undefined;
    if (neighbour !== undefined) unpacked.unshift(await this.source.get(neighbour));
    return this.#withinMemory(branch.add(this.#pack(unpacked, endsTree)).build());
  }

  /** A scattered change rewrites a leaf for each of its rows, so what it makes can be as large as the tree. */
  async #withinMemory(branch: TreeNode): Promise<TreeNode> {
    const leaves = branch.children.filter((link) => typeof link === 'object' && isLeaf(link)).length;
    this.#newLeaves += leaves;
    const { stage, limits } = this.source;
    if (!stage || leaves === 0 || this.#newLeaves <= limits.heldLeaves) return branch;
    return { ...branch, children: await stage(branch.children, this.source.cachesLeaves) };
  }

  /** The child from `from` on that the next change below `limit` goes into, or else the number of children. */
  #nextChangedChild({ rows }: TreeNode, from: number, limit: Prefix | undefined): number {
    const childFor = (changes: Rows, next: number) => {
      if (next === changes.size || (limit && compareToPrefix(changes, next, limit) >= 0)) return rows.size;
      return findBoundNear(rows, keyAt(this.layout, changes, next), END, from + 1) - 1;
    };
    return Math.min(childFor(this.removals, this.#nextRemoval), childFor(this.insertions, this.#nextInsertion));
  }

  #pack(nodes: readonly TreeNode[], endsTree: boolean): TreeNode[] {
    const changes = this.#nextRemoval + this.#nextInsertion - this.#packedChanges;
    this.#packedChanges += changes;
    return packNodes(nodes, changes, this.source.limits, endsTree);
  }

  #rewriteRows(rows: Rows, limit: Prefix | undefined): Rows {
    const [firstRemoval, firstInsertion] = [this.#nextRemoval, this.#nextInsertion];
    this.#nextRemoval = endBelow(this.removals, firstRemoval, limit);
    this.#nextInsertion = endBelow(this.insertions, firstInsertion, limit);
    let merged = rows;
    if (this.#nextRemoval > firstRemoval) {
      merged = mergeRows(this.layout, merged, sliceRows(this.removals, firstRemoval, this.#nextRemoval), false);
    }
    if (this.#nextInsertion > firstInsertion) {
      const insertions = withOwnTexts(sliceRows(this.insertions, firstInsertion, this.#nextInsertion));
      merged = mergeRows(this.layout, merged, insertions, true);
    }
    return merged;
  }
}

/** A text may be a slice of a whole request, which a cached leaf would keep alive unseen. Slicing a sum copies it. */
function withOwnTexts(rows: Rows): Rows {
  if (!rows.texts) return rows;
  return { size: rows.size, columns: rows.columns, texts: rows.texts.map((text) => ` ${text}`.slice(1)) };
}

function endBelow(changes: Rows, from: number, limit: Prefix | undefined): number {
  return limit === undefined ? changes.size : findBound(changes, limit, START, from);
}
