/** Joining nodes, and cutting them to the size of a block. */
import { rowsThatFit } from '../blocks/block-codec.js';
import { encodesWithin } from '../blocks/early-encoding.js';
import { isLeaf, leafOf, type NodeLimits, type TreeNode } from '../blocks/node.js';
import { concatRows, type Rows } from '../rows.js';

export function concatNodes(nodes: readonly TreeNode[]): TreeNode {
  if (nodes.length === 1) return nodes[0];
  return {
    rows: concatRows(nodes.map((node) => node.rows)),
    children: nodes.flatMap((node) => node.children),
    counts: nodes.flatMap((node) => node.counts),
  };
}

/** Whether what the node holds from `start` on would fill at most this share of a block. */
export function fitsShare(node: TreeNode, start: number, share: number, limits: NodeLimits): boolean {
  const size = node.rows.size - start;
  if (!isLeaf(node)) return size <= limits.children * share;
  return size <= limits.leafRows * share && rowsThatFit(node.rows, start, size, limits.leafBytes * share) === size;
}

/**
 * Cuts a node into full ones. A short last piece takes rows from the one before it, unless it ends the tree:
 * there, rows are mostly appended, and what stays behind should stay full.
 */
export function splitNode(node: TreeNode, limits: NodeLimits, endsTree: boolean): TreeNode[] {
  if (node.rows.size > 0 && fitsBlock(node, limits)) return [node];
  const starts: number[] = [];
  for (let start = 0, size = limits.leafRows; start < node.rows.size; start += size) {
    starts.push(start);
    size = isLeaf(node) ? leafSize(node.rows, start, size, limits) : limits.children;
  }

  const last = starts.length - 1;
  if (last > 0 && !endsTree && starts[last] - starts[last - 1] > 1 && fitsShare(node, starts[last], 1 / 2, limits)) {
    starts[last] = Math.min(starts[last], Math.ceil((starts[last - 1] + node.rows.size) / 2));
  }
  return starts.map((start, piece) => copyPiece(node, start, starts[piece + 1] ?? node.rows.size));
}

function fitsBlock(node: TreeNode, limits: NodeLimits): boolean {
  if (!isLeaf(node)) return node.rows.size <= limits.children;
  return node.rows.size <= limits.leafRows && encodesWithin(node.rows, limits.leafBytes);
}

/** Neighbouring leaves hold about as many rows, so it first weighs only a few more than the one before took. */
function leafSize(rows: Rows, start: number, sizeBefore: number, { leafRows, leafBytes }: NodeLimits): number {
  const guess = Math.min(leafRows, Math.ceil(1.25 * sizeBefore));
  let size = rowsThatFit(rows, start, guess, leafBytes);
  if (size === guess && guess < leafRows) size = rowsThatFit(rows, start, leafRows, leafBytes);
  // A row that is larger than a block gets one of its own.
  return Math.max(1, size);
}

/** A copy, so that a cached node does not keep alive the large arrays that it was cut from. */
function copyPiece(node: TreeNode, start: number, end: number): TreeNode {
  const { columns, texts } = node.rows;
  const rows = {
    size: end - start,
    columns: columns.map((column) => column.slice(start, end)),
    texts: texts?.slice(start, end),
  };
  if (isLeaf(node)) return leafOf(rows);
  return { rows, children: node.children.slice(start, end), counts: node.counts.slice(start, end) };
}
