/** The nodes of a tree. Each is stored as one immutable block. */
import type { Rows } from '../rows/rows.js';

/** A 53-bit number that is never given to another block. */
export type BlockId = number;

/** A node that has been saved is known by its block's id. One that a draft has just made is held directly. */
export type Link = BlockId | TreeNode;

export interface TreeNode {
  /** A leaf's rows, or the first key below each child of a branch. */
  readonly rows: Rows;
  /** Empty in a leaf. */
  readonly children: readonly Link[];
  /** The number of rows below each child. */
  readonly counts: readonly number[];
}

const NONE: readonly never[] = [];

export function leafOf(rows: Rows): TreeNode {
  return { rows, children: NONE, counts: NONE };
}

export function isLeaf(node: TreeNode): boolean {
  return node.children.length === 0;
}

export function rowsBelow(node: TreeNode): number {
  return isLeaf(node) ? node.rows.size : node.counts.reduce((total, count) => total + count, 0);
}

export interface NodeLimits {
  readonly leafBytes: number;
  readonly leafRows: number;
  readonly children: number;
  /** How many new leaves one change of a draft's tree keeps in memory. It stages the rest as it goes. */
  readonly heldLeaves: number;
}

/** A leaf fills one 4 KiB page of LMDB, less the page's header and the block's own. */
export const DEFAULT_NODE_LIMITS: NodeLimits = { leafBytes: 4040, leafRows: 4096, children: 128, heldLeaves: 512 };
