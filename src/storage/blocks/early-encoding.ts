/** Weighing a leaf costs as much as encoding it. So one that may well fit is encoded, and that is kept until it is saved. */
import { textLengthOf } from '../packed-texts.js';
import type { Rows } from '../rows.js';
import { encodeBlock, type SavedNode } from './block-codec.js';

/** The header and the checksum. */
const LEAST_FRAME_BYTES = 7;
/** Texts that are this many times as long as a block seldom share enough to fit. */
const LIKELY_TEXT_COMPRESSION = 32;

const blocksByLeaf = new WeakMap<Rows, Uint8Array>();

/** The length of a leaf's block without its frame. It is infinite if that is too unlikely to be within `mostBytes`. */
export function encodedBytes(rows: Rows, mostBytes: number): number {
  let block = blocksByLeaf.get(rows);
  if (!block) {
    if (textLengthOf(rows) > mostBytes * LIKELY_TEXT_COMPRESSION) return Infinity;
    block = encodeBlock({ rows, children: [], counts: [] });
    blocksByLeaf.set(rows, block);
  }
  return block.length - LEAST_FRAME_BYTES;
}

export function takeBlock(node: SavedNode): Uint8Array {
  const early = blocksByLeaf.get(node.rows);
  blocksByLeaf.delete(node.rows);
  return early ?? encodeBlock(node);
}
