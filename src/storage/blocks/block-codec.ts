/**
 * A block is: flags, row count, column count, the columns, the texts if any, a checksum that is bound to its id.
 * A branch has four more columns: the high and low halves of its children's ids and of their row counts.
 */
import { PackedRows } from '../rows/packed-texts.js';
import { newColumns, type Rows } from '../rows/rows.js';
import { ByteReader, ByteWriter } from './bytes.js';
import { contentOf, verifiedContent, withChecksum } from './checksum.js';
import { addColumnCosts, MOST_BYTES_PER_VALUE, readColumn, writeColumn } from './column-codec.js';
import { type KeptRows, spliceColumn } from './column-splice.js';
import { type BlockId, leafOf, type TreeNode } from './node.js';
import { addTextCosts, mostTextBytes, readTexts, writeTexts } from './text-codec.js';

const IS_BRANCH = 1;
const HAS_TEXTS = 2;
const MOST_HEADER_BYTES = 15;
const HALF = 2 ** 32;
const SAMPLED_ROWS = 64;
const SAMPLE_MARGIN = 1.4;

const scratch = new Uint8Array(256 * 1024);

/** A node whose children have all been saved. */
export interface SavedNode extends TreeNode {
  readonly children: readonly BlockId[];
}

export function encodeBlock({ rows, children, counts }: SavedNode): Uint8Array {
  const isBranch = children.length > 0;
  const columns = isBranch ? [...rows.columns, ...linkColumns(children, counts)] : rows.columns;
  const flags = (isBranch ? IS_BRANCH : 0) | (rows.texts ? HAS_TEXTS : 0);
  const writer = startBlock(flags, rows.size, columns.length, mostTextBytes(rows.texts ?? []));
  for (const column of columns) writeColumn(writer, column);
  if (rows.texts) writeTexts(writer, rows.texts);
  return withChecksum(writer.bytes.subarray(0, writer.offset));
}

/** Like `encodeBlock`, for a leaf that has the `kept` rows and all the texts of an old block. */
export function spliceBlock(oldBlock: Uint8Array, { size, columns }: Rows, kept: readonly KeptRows[]): Uint8Array {
  const old = new ByteReader(contentOf(oldBlock));
  const [flags, oldSize, width] = [old.varint(), old.varint(), old.varint()];
  const writer = startBlock(flags, size, width, oldBlock.length);
  for (const column of columns) spliceColumn(writer, column, old, oldSize, kept);
  writer.copy(old.bytes.subarray(old.offset));
  return withChecksum(writer.bytes.subarray(0, writer.offset));
}

function startBlock(flags: number, size: number, width: number, roomForTexts: number): ByteWriter {
  const mostBytes = MOST_HEADER_BYTES + width * size * MOST_BYTES_PER_VALUE + roomForTexts;
  const writer = new ByteWriter(mostBytes <= scratch.length ? scratch : new Uint8Array(mostBytes));
  writer.varint(flags);
  writer.varint(size);
  writer.varint(width);
  return writer;
}

export function decodeBlock(id: BlockId, block: Uint8Array): TreeNode {
  const reader = new ByteReader(verifiedContent(block, `block ${id}`, id));
  const flags = reader.varint();
  const size = reader.varint();
  const width = reader.varint();

  const columns = newColumns(width, size);
  for (const column of columns) readColumn(reader, column);
  const links = flags & IS_BRANCH ? columns.splice(-4) : undefined;
  const rows =
    flags & HAS_TEXTS ? new PackedRows(size, columns, readTexts(reader, size)) : { size, columns, texts: undefined };
  if (!links) return leafOf(rows);

  const [idHigh, idLow, countHigh, countLow] = links;
  return { rows, children: joinHalves(idHigh, idLow), counts: joinHalves(countHigh, countLow) };
}

/** How many rows from `start` on fit a leaf's limits. It is 0 if the first alone is too large. */
export function rowsThatFit(rows: Rows, start: number, mostRows: number, mostBytes: number): number {
  const available = Math.min(mostRows, rows.size - start);
  // Wide rows fill a leaf long before `mostRows`, so a sample says how many are worth measuring.
  for (let measured = available > 8 * SAMPLED_ROWS ? SAMPLED_ROWS : available; ;) {
    const costs = new Uint32Array(measured);
    for (const column of rows.columns) addColumnCosts(column, start, costs);
    if (rows.texts) addTextCosts(rows.texts, start, costs, mostBytes);

    let total = 0;
    for (let count = 0; count < measured; count++) {
      total += costs[count];
      if (total > mostBytes) return count;
    }
    if (measured === available) return available;
    measured = Math.min(available, Math.ceil((SAMPLE_MARGIN * measured * mostBytes) / total));
  }
}

function linkColumns(children: readonly BlockId[], counts: readonly number[]): Uint32Array[] {
  const columns = newColumns(4, children.length);
  const [idHigh, idLow, countHigh, countLow] = columns;
  for (let row = 0; row < children.length; row++) {
    idHigh[row] = children[row] / HALF;
    idLow[row] = children[row];
    countHigh[row] = counts[row] / HALF;
    countLow[row] = counts[row];
  }
  return columns;
}

function joinHalves(high: Uint32Array, low: Uint32Array): number[] {
  return Array.from(low, (lowHalf, row) => (high[row] === 0 ? lowHalf : high[row] * HALF + lowHalf));
}
