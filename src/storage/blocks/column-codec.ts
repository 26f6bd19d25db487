/**
 * A column is stored as the differences between neighbours, each a varint token: zigzag(difference) + 1.
 * The token 0 is followed by how often the last difference repeats, so runs and even steps cost next to nothing.
 * The one difference whose token overflows to 0 is written as 0 with no repeats.
 */
import { type ByteReader, type ByteWriter, varintSize } from './bytes.js';

const REPEAT = 0;
const OVERFLOWING_DIFFERENCE = -0x80000000;

export const MOST_BYTES_PER_VALUE = 5;

function tokenOf(difference: number): number {
  return (((difference << 1) ^ (difference >> 31)) + 1) >>> 0;
}

export function writeColumn(writer: ByteWriter, column: Uint32Array): void {
  let previous = 0;
  for (let row = 0; row < column.length;) {
    const difference = (column[row] - previous) | 0;
    let end = row + 1;
    while (end < column.length && ((column[end] - column[end - 1]) | 0) === difference) end++;
    if (end - row <= 2) end = row + 1; // a repeat mark takes two bytes itself

    writer.varint(tokenOf(difference));
    if (difference === OVERFLOWING_DIFFERENCE) writer.varint(0);
    if (end - row > 1) {
      writer.varint(REPEAT);
      writer.varint(end - row - 1);
    }
    previous = column[end - 1];
    row = end;
  }
}

export function readColumn(reader: ByteReader, column: Uint32Array): void {
  let value = 0;
  let difference = 0;
  for (let row = 0; row < column.length;) {
    const token = reader.varint();
    const repeats = token === REPEAT ? reader.varint() : 0;
    if (repeats === 0) {
      difference = ((token - 1) >>> 1) ^ -((token - 1) & 1);
      column[row++] = value = (value + difference) | 0;
    } else {
      for (const end = row + repeats; row < end; row++) column[row] = value = (value + difference) | 0;
    }
  }
}

/** Adds to `costs[i]` the bytes that the value at `start + i` takes in a column that begins at `start`. */
export function addColumnCosts(column: Uint32Array, start: number, costs: Uint32Array): void {
  let previous = 0;
  let lastDifference = 0;
  let repeats = -1;
  for (let index = 0; index < costs.length; index++) {
    const difference = (column[start + index] - previous) | 0;
    repeats = difference === lastDifference ? repeats + 1 : 0;
    if (repeats < 2) costs[index] += varintSize(tokenOf(difference));
    else if (repeats === 2 || repeats === 0x80) costs[index] += 1;
    previous = column[start + index];
    lastDifference = difference;
  }
}
