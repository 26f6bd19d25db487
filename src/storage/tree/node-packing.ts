/** Joining nodes, and cutting them to the size of a block. */
import { rowsThatFit } from '../blocks/block-codec.js';
import { encodedBytes } from '../blocks/early-encoding.js';
import { isLeaf, leafOf, type NodeLimits, type TreeNode } from '../blocks/node.js';
import { concatRows, copyRange, newColumns, type Rows } from '../rows/rows.js';

/** A node that fills less than this share of a block joins a neighbour. */
const LEAST_FILL = 1 / 4;
/** A change is scattered if it has at most one row for this many in the leaves that it touches. */
const ROWS_PER_SCATTERED_CHANGE = 32;
/** How full a scattered change leaves the leaves that it has to cut anew, so that the next one fits into them. */
const ROOMY_FILL = 7 / 8;

/** Neighbours that have taken so many changes, as nodes that each fit a block. */
export function packNodes(
  nodes: readonly TreeNode[],
  changes: number,
  limits: NodeLimits,
  endsTree: boolean,
): TreeNode[] {
  if (nodes.length === 0) return [];
  const rows = nodes.reduce((total, node) => total + node.rows.size, 0);
  const isScattered = changes <= Math.max(nodes.length, rows / ROWS_PER_SCATTERED_CHANGE);
  if (nodes.length > 1 && isLeaf(nodes[0]) && isScattered) return packMisfits(nodes, limits, endsTree);
  return splitNode(concatNodes(nodes), limits, endsTree);
}

/** Cutting leaves anew costs more than changing them, so those of a good size stay as they are. */
function packMisfits(leaves: readonly TreeNode[], limits: NodeLimits, endsTree: boolean): TreeNode[] {
  const roomy = {
    ...limits,
    leafBytes: Math.ceil(ROOMY_FILL * limits.leafBytes),
    leafRows: Math.ceil(ROOMY_FILL * limits.leafRows),
  };
  const packed: TreeNode[] = [];
  const misfits: TreeNode[] = [];
  const cutMisfits = (atEnd: boolean) => {
    if (misfits.length > 0) packed.push(...splitNode(concatNodes(misfits.splice(0)), roomy, atEnd));
  };
  for (const leaf of leaves) {
    const staysAlone = fitsBlock(leaf, limits) && !areUnderfull([leaf], limits) && !areUnderfull(misfits, limits);
    if (staysAlone) cutMisfits(false);
    (staysAlone ? packed : misfits).push(leaf);
  }
  if (areUnderfull(misfits, limits)) misfits.unshift(...packed.splice(-1));
  cutMisfits(endsTree);
  return packed;
}

/** Whether even together they are too little for a block of their own. */
export function areUnderfull(nodes: readonly TreeNode[], limits: NodeLimits): boolean {
  const share = LEAST_FILL / nodes.length;
  return nodes.length > 0 && nodes.every((node) => fitsBlock(node, limits, share));
}

function concatNodes(nodes: readonly TreeNode[]): TreeNode {
  if (nodes.length === 1) return nodes[0];
  return {
    rows: concatRows(nodes.map((node) => node.rows)),
    children: nodes.flatMap((node) => node.children),
    counts: nodes.flatMap((node) => node.counts),
  };
}

/** Whether what the node holds from `start` on would fill at most this share of a block. */
function fitsShare(node: TreeNode, start: number, share: number, limits: NodeLimits): boolean {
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

function fitsBlock(node: TreeNode, limits: NodeLimits, share = 1): boolean {
  if (!isLeaf(node)) return node.rows.size <= limits.children * share;
  return (
    node.rows.size <= limits.leafRows * share && encodedBytes(node.rows, limits.leafBytes) <= limits.leafBytes * share
  );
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
  const copies = newColumns(columns.length, end - start);
  columns.forEach((column, index) => copyRange(column, start, end, copies[index], 0));
  const rows = { size: end - start, columns: copies, texts: texts?.slice(start, end) };
  if (isLeaf(node)) return leafOf(rows);
  return { rows, children: node.children.slice(start, end), counts: node.counts.slice(start, end) };
}
