/** Reads every block of a tree, and finds where it breaks the rules that searches rely on. */
import { StorageError } from '../../base/errors.js';
import type { Pending } from '../../base/maybe-promise.js';
import { isLeaf, type Link, rowsBelow, type TreeNode } from '../blocks/node.js';
import { describeDamage } from '../damage.js';
import { compareRows } from '../rows/key-order.js';
import type { Layout, Rows } from '../rows/rows.js';
import type { Tree } from '../tree/tree.js';

/** What is wrong with the tree. It goes on past a bad block, and calls `pause` for each that it reads. */
export async function* treeFaults(tree: Tree, pause: () => Pending): AsyncGenerator<string> {
  const { layout, source } = tree;
  let previousLeaf: Rows | undefined;

  async function* faultsFrom(link: Link, height: number, count: number, key?: KeyPlace): AsyncGenerator<string> {
    await pause();
    let node: TreeNode;
    try {
      node = await source.get(link, key?.siblings, true);
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      yield describeDamage(error);
      return;
    }
    const fault = faultOf(node, height, count, key);
    if (fault) yield `block ${typeof link === 'number' ? link : 'in memory'} ${fault}`;
    if (isLeaf(node)) previousLeaf = node.rows;
    if (height === 0) return;
    for (const [row, child] of node.children.entries()) {
      yield* faultsFrom(child, height - 1, node.counts[row], { rows: node.rows, row, siblings: node.children });
    }
  }

  function faultOf(node: TreeNode, height: number, count: number, key?: KeyPlace): string | undefined {
    if (isLeaf(node) !== (height === 0)) return 'is at the wrong depth';
    const leafFault = isLeaf(node) ? faultOfLeaf(layout, node.rows, previousLeaf) : undefined;
    if (leafFault) return leafFault;
    if (rowsBelow(node) !== count) return `holds ${rowsBelow(node)} rows, but is counted as ${count}`;
    if (key && compareRows(layout, key.rows, key.row, node.rows, 0) !== 0) return 'is filed under the wrong key';
    return undefined;
  }

  if (tree.root !== undefined) yield* faultsFrom(tree.root, tree.height, tree.size);
  else if (tree.size !== 0) yield `it has no blocks, but is counted as ${tree.size} rows`;
}

interface KeyPlace {
  readonly rows: Rows;
  readonly row: number;
  readonly siblings: readonly Link[];
}

/** Completes a sentence about the leaf, if it cannot follow `previous` in a tree of this layout. */
export function faultOfLeaf(layout: Layout, rows: Rows, previous: Rows | undefined): string | undefined {
  const width = layout.keyColumns + (layout.valueColumns ?? 0);
  if (rows.size === 0) return 'is empty';
  if (rows.columns.length !== width || !rows.texts !== !layout.text) return 'has the wrong columns';
  let isInOrder = !previous || compareRows(layout, previous, previous.size - 1, rows, 0) < 0;
  for (let row = 1; row < rows.size && isInOrder; row++) isInOrder = compareRows(layout, rows, row - 1, rows, row) < 0;
  return isInOrder ? undefined : 'has rows out of order';
}
