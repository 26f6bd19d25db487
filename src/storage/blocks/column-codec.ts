/**
 * A column is stored as the differences between neighbours, each a varint token: zigzag(difference) + 1.
 * The token 0 is followed by how often the last difference repeats, so runs and even steps cost next to nothing.
 * The one difference whose token overflows to 0 is written as 0 with no repeats.
 */
import { type ByteReader, type ByteWriter, putVarint, varintSize } from './bytes.js';

export const REPEAT = 0;
/** A repeat mark takes two bytes itself. */
export const FEWEST_REPEATS = 2;
/** Below this, a loop is faster than a native fill. */
const SHORTEST_NATIVE_FILL = 48;

export const MOST_BYTES_PER_VALUE = 5;

// Every write runs these loops over whole leaves. They keep to signed 32-bit numbers, which V8 holds in registers.

function tokenOf(difference: number): number {
  return (((difference << 1) ^ (difference >> 31)) + 1) | 0;
}

/** Writes the column, or its rows from `start` up to `stop`. */
export function writeColumn(writer: ByteWriter, column: Uint32Array, start = 0, stop = column.length): void {
  const { bytes } = writer;
  let offset = writer.offset | 0;
  let previous = start === 0 ? 0 : column[start - 1] | 0;
  for (let row = start; row < stop;) {
    const value = column[row++] | 0;
    const difference = (value - previous) | 0;
    const token = tokenOf(difference);
    offset = putVarint(bytes, offset, token);
    if (token === REPEAT) bytes[offset++] = 0;
    previous = value;

    let end = row;
    let expected = (value + difference) | 0;
    for (; end < stop && (column[end] | 0) === expected; end++) expected = (expected + difference) | 0;
    if (end - row < FEWEST_REPEATS) continue;
    bytes[offset++] = REPEAT;
    offset = putVarint(bytes, offset, end - row);
    previous = (expected - difference) | 0;
    row = end;
  }
  writer.offset = offset;
}

export function readColumn(reader: ByteReader, column: Uint32Array): void {
  const size = column.length;
  let value = 0;
  let difference = 0;
  for (let row = 0; row < size;) {
    const token = reader.varint() | 0;
    const repeats = token === REPEAT ? reader.varint() : 0;
    if (repeats === 0) {
      difference = ((token - 1) >>> 1) ^ -((token - 1) & 1);
      column[row++] = value = (value + difference) | 0;
    } else if (difference === 0 && repeats >= SHORTEST_NATIVE_FILL) {
      column.fill(value, row, row + repeats);
      row += repeats;
    } else {
      for (const end = row + repeats; row < end; row++) column[row] = value = (value + difference) | 0;
    }
  }
}

/** Adds to `costs[i]` the bytes that the value at `start + i` takes in a column that begins at `start`. */
export function addColumnCosts(column: Uint32Array, start: number, costs: Uint32Array): void {
  const size = costs.length;
  let previous = 0;
  let lastDifference = 0;
  let repeats = -1;
  for (let index = 0; index < size; index++) {
    const value = column[start + index] | 0;
    const difference = (value - previous) | 0;
    repeats = difference === lastDifference ? repeats + 1 : 0;
    if (repeats < FEWEST_REPEATS) costs[index] += varintSize(tokenOf(difference));
    else if (repeats === FEWEST_REPEATS || repeats === 0x80) costs[index] += 1;
    previous = value;
    lastDifference = difference;
  }
}
