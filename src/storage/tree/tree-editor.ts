import { isLeaf, leafOf, type Link, rowsBelow, type TreeNode } from '../blocks/node.js';
import type { NodeSource } from '../blocks/node-source.js';
import { compareRows, findBound, keyAt, type Prefix, START } from '../key-order.js';
import { emptyRows, type Layout, type Rows, sliceRows } from '../rows.js';
import { RowsBuilder } from '../rows-builder.js';
import { mergeRows } from './merge-rows.js';
import { concatNodes, fitsShare, splitNode } from './node-packing.js';

/** A node that fills less than this share of a block joins a neighbour. */
const LEAST_FILL = 1 / 4;

/** A child of a branch that is being built. Its first key is row `keyRow` of `keys`. */
interface Child {
  readonly link: Link;
  readonly count: number;
  readonly keys: Rows;
  readonly keyRow: number;
}

/** Applies one sorted change to a tree in a single pass from left to right, copying only the nodes that it touches. */
export class TreeEditor {
  #nextRemoval = 0;
  #nextInsertion = 0;
  #newLeaves = 0;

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
    for (; level.length > 1; height++) level = splitNode(this.#branchOf(level.map(childOf)), this.source.limits, true);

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

    const children: Child[] = [];
    // Neighbours that have changed are packed together, which keeps blocks full after a large change.
    const unpacked: TreeNode[] = [];
    for (let index = 0; index < node.children.length; index++) {
      const link = node.children[index];
      const isLast = index === node.children.length - 1;
      if (isLast ? this.#hasChangeBelow(limit) : this.#hasChangeBeforeRow(node.rows, index + 1)) {
        const childLimit = isLast ? limit : keyAt(this.layout, node.rows, index + 1);
        const rewritten = await this.#rewrite(await this.source.get(link), childLimit);
        if (rewritten.rows.size > 0) unpacked.push(rewritten);
      } else if (this.#isUnderfull(unpacked)) {
        unpacked.push(await this.source.get(link));
      } else {
        if (unpacked.length > 0) this.#pack(unpacked.splice(0), children, false);
        children.push({ link, count: node.counts[index], keys: node.rows, keyRow: index });
      }
    }
    const endsTree = limit === undefined;
    const neighbour = !endsTree && this.#isUnderfull(unpacked) ? children.pop() : undefined;
    if (neighbour) unpacked.unshift(await this.source.get(neighbour.link));
    this.#pack(unpacked, children, endsTree);
    return this.#withinMemory(this.#branchOf(children));
  }

  /** A scattered change rewrites a leaf for each of its rows, so what it makes can be as large as the tree. */
  async #withinMemory(branch: TreeNode): Promise<TreeNode> {
    const leaves = branch.children.filter((link) => typeof link === 'object' && isLeaf(link)).length;
    this.#newLeaves += leaves;
    const { stage, limits } = this.source;
    if (!stage || leaves === 0 || this.#newLeaves <= limits.heldLeaves) return branch;
    return { ...branch, children: await stage(branch.children) };
  }

  #hasChangeBelow(limit: Prefix | undefined): boolean {
    return (
      endBelow(this.removals, this.#nextRemoval, limit) > this.#nextRemoval ||
      endBelow(this.insertions, this.#nextInsertion, limit) > this.#nextInsertion
    );
  }

  #hasChangeBeforeRow(keys: Rows, row: number): boolean {
    const comesBefore = (changes: Rows, next: number) =>
      next < changes.size && compareRows(this.layout, changes, next, keys, row) < 0;
    return comesBefore(this.removals, this.#nextRemoval) || comesBefore(this.insertions, this.#nextInsertion);
  }

  #isUnderfull(nodes: readonly TreeNode[]): boolean {
    return nodes.length > 0 && nodes.every((node) => fitsShare(node, 0, LEAST_FILL / nodes.length, this.source.limits));
  }

  #pack(nodes: readonly TreeNode[], children: Child[], endsTree: boolean): void {
    if (nodes.length === 0) return;
    for (const piece of splitNode(concatNodes(nodes), this.source.limits, endsTree)) children.push(childOf(piece));
  }

  #branchOf(children: readonly Child[]): TreeNode {
    const { keyColumns, text } = this.layout;
    const keys = new RowsBuilder({ keyColumns, text: text === 'key' ? text : undefined }, children.length);
    // Most keys lie next to each other in the old branch.
    for (let start = 0, end = 1; end <= children.length; end++) {
      const first = children[start];
      if (
        end < children.length &&
        children[end].keys === first.keys &&
        children[end].keyRow === first.keyRow + end - start
      )
        continue;
      keys.pushRange(first.keys, first.keyRow, first.keyRow + end - start);
      start = end;
    }
    return {
      rows: keys.build(),
      children: children.map(({ link }) => link),
      counts: children.map(({ count }) => count),
    };
  }

  #rewriteRows(rows: Rows, limit: Prefix | undefined): Rows {
    const [firstRemoval, firstInsertion] = [this.#nextRemoval, this.#nextInsertion];
    this.#nextRemoval = endBelow(this.removals, firstRemoval, limit);
    this.#nextInsertion = endBelow(this.insertions, firstInsertion, limit);
    const removals = sliceRows(this.removals, firstRemoval, this.#nextRemoval);
    const insertions = withOwnTexts(sliceRows(this.insertions, firstInsertion, this.#nextInsertion));
    return mergeRows(this.layout, mergeRows(this.layout, rows, removals, false), insertions, true);
  }
}

/** A text may be a slice of a whole request, which a cached leaf would keep alive unseen. Slicing a sum copies it. */
function withOwnTexts(rows: Rows): Rows {
  if (!rows.texts) return rows;
  return { size: rows.size, columns: rows.columns, texts: rows.texts.map((text) => ` ${text}`.slice(1)) };
}

function childOf(node: TreeNode): Child {
  return { link: node, count: rowsBelow(node), keys: node.rows, keyRow: 0 };
}

function endBelow(changes: Rows, from: number, limit: Prefix | undefined): number {
  return limit === undefined ? changes.size : findBound(changes, limit, START, from);
}
