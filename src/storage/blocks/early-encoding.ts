/** Weighing a leaf costs as much as encoding it. So one that may well fit is encoded, and that is kept until it is saved. */
import type { Rows } from '../rows.js';
import { encodeBlock, type SavedNode } from './block-codec.js';

/** The header and the checksum. */
const LEAST_FRAME_BYTES = 7;
/** Texts that are this many times as long as a block seldom share enough to fit. */
const LIKELY_TEXT_COMPRESSION = 32;

const blocksByLeaf = new WeakMap<Rows, Uint8Array>();

/** False also if it is too unlikely to be tried. */
export function encodesWithin(rows: Rows, mostBytes: number): boolean {
  const characters = rows.texts?.reduce((total, text) => total + text.length, 0) ?? 0;
  if (characters > mostBytes * LIKELY_TEXT_COMPRESSION) return false;
  const block = encodeBlock({ rows, children: [], counts: [] });
  if (block.length > mostBytes + LEAST_FRAME_BYTES) return false;
  blocksByLeaf.set(rows, block);
  return true;
}

export function takeBlock(node: SavedNode): Uint8Array {
  const early = blocksByLeaf.get(node.rows);
  blocksByLeaf.delete(node.rows);
  return early ?? encodeBlock(node);
}
