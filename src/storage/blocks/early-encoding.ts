/**
 * Weighing a leaf costs as much as encoding it. So one that may well fit is encoded, and that is kept: first to be
 * saved, and then for the leaf's next small change, which copies most of those bytes.
 */
import { textLengthOf } from '../rows/packed-texts.js';
import type { Rows } from '../rows/rows.js';
import { encodeBlock, type SavedNode, spliceBlock } from './block-codec.js';
import { contentOf, withChecksum } from './checksum.js';
import type { KeptRows } from './column-splice.js';
import { isLeaf } from './node.js';

/** The header and the checksum. */
const LEAST_FRAME_BYTES = 7;
/** Texts that are this many times as long as a block seldom share enough to fit. */
const LIKELY_TEXT_COMPRESSION = 32;

interface Encoding {
  readonly block: Uint8Array;
  /** Then its checksum is bound to an id. */
  isTaken: boolean;
}

const encodings = new WeakMap<Rows, Encoding>();

/** The length of a leaf's block without its frame. It is infinite if that is too unlikely to be within `mostBytes`. */
export function encodedBytes(rows: Rows, mostBytes: number): number {
  if (!encodings.has(rows) && textLengthOf(rows) > mostBytes * LIKELY_TEXT_COMPRESSION) return Infinity;
  return encodingOf(rows).block.length - LEAST_FRAME_BYTES;
}

/** Encodes a leaf from the one that it was, if that has an encoding and the same texts. */
export function encodeChanged(old: Rows, rows: Rows, kept: readonly KeptRows[]): void {
  const known = encodings.get(old);
  if (!known || rows.texts !== old.texts) return;
  encodings.set(rows, { block: spliceBlock(known.block, rows, kept), isTaken: false });
}

/** The memory that is held for these rows. */
export function heldEncodingBytes(rows: Rows): number {
  return encodings.get(rows)?.block.length ?? 0;
}

export function takeBlock(node: SavedNode): Uint8Array {
  if (!isLeaf(node)) return encodeBlock(node);
  const encoding = encodingOf(node.rows);
  if (encoding.isTaken) return withChecksum(contentOf(encoding.block));
  encoding.isTaken = true;
  return encoding.block;
}

function encodingOf(rows: Rows): Encoding {
  let encoding = encodings.get(rows);
  if (!encoding) {
    encoding = { block: encodeBlock({ rows, children: [], counts: [] }), isTaken: false };
    encodings.set(rows, encoding);
  }
  return encoding;
}
