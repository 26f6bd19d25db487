/** Stable sorting of rows. Large inputs take a counting or a radix sort, which need no comparisons. */
import { compareRows } from './key-order.js';
import { allPositions, filterRows, gather, gatherRows, type Layout, type Rows } from './rows.js';

const RADIX_BITS = 11;
const RADIX_MASK = (1 << RADIX_BITS) - 1;
/** Below this, clearing the radix counters costs more than comparing. */
const SMALLEST_RADIX_INPUT = 128;
/** A pass that jumps about in memory is broken off after this many rows. */
const ROWS_PER_PASS = 2 ** 18;

/**
 * The positions of the rows in key order. Rows with equal keys keep their order.
 * @param beforePass Is called before each pass over many rows, and may throw.
 */
export function sortedPositions(layout: Layout, rows: Rows, beforePass?: () => void): Uint32Array {
  if (isSorted(layout, rows)) return allPositions(rows.size);
  if (rows.size < SMALLEST_RADIX_INPUT || layout.text === 'key') {
    return allPositions(rows.size).sort((left, right) => compareRows(layout, rows, left, rows, right));
  }
  let positions: Uint32Array | undefined;
  for (let index = layout.keyColumns - 1; index >= 0; index--) {
    beforePass?.();
    positions = sortedBy(rows.columns[index], positions, beforePass);
  }
  return positions ?? allPositions(rows.size);
}

export function sortRows(layout: Layout, rows: Rows, beforePass?: () => void): Rows {
  if (isSorted(layout, rows)) return rows;
  const positions = sortedPositions(layout, rows, beforePass);
  beforePass?.();
  return {
    size: rows.size,
    columns: rows.columns.map((column) => (isConstant(column) ? column : gather(column, positions))),
    texts: rows.texts && gatherRows({ size: rows.size, columns: [], texts: rows.texts }, positions).texts,
  };
}

/** Sorted, with one row for each key: the last one given. This is what a tree takes. */
export function sortUnique(layout: Layout, rows: Rows, beforePass?: () => void): Rows {
  const sorted = sortRows(layout, rows, beforePass);
  beforePass?.();
  return filterRows(
    sorted,
    (row) => row === sorted.size - 1 || compareRows(layout, sorted, row, sorted, row + 1) !== 0,
  );
}

function isSorted(layout: Layout, rows: Rows): boolean {
  for (let row = 1; row < rows.size; row++) {
    if (compareRows(layout, rows, row - 1, rows, row) > 0) return false;
  }
  return true;
}

function isConstant(column: Uint32Array): boolean {
  for (let row = 1; row < column.length; row++) {
    if (column[row] !== column[0]) return false;
  }
  return true;
}

/** Sorts the positions by their values in a column. Undefined stands for all positions in their order. */
function sortedBy(
  column: Uint32Array,
  positions: Uint32Array | undefined,
  beforePass?: () => void,
): Uint32Array | undefined {
  let least = column[0];
  let greatest = least;
  for (let row = 1; row < column.length; row++) {
    const value = column[row];
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  if (least === greatest) return positions;
  if (greatest - least < 2 * column.length) return countingSort(column, positions, [least, greatest], beforePass);
  if (!positions) return radixSort(column.slice(), allPositions(column.length), beforePass);
  const keys = new Uint32Array(column.length);
  inPasses(column.length, beforePass, (start, end) => {
    for (let row = start; row < end; row++) keys[row] = column[positions[row]];
  });
  return radixSort(keys, positions, beforePass);
}

function inPasses(
  size: number,
  beforePass: (() => void) | undefined,
  pass: (start: number, end: number) => void,
): void {
  for (let start = 0; start < size; start += ROWS_PER_PASS) {
    if (start > 0) beforePass?.();
    pass(start, Math.min(size, start + ROWS_PER_PASS));
  }
}

/** One pass with a counter for each value, which suits many rows of term ids: those are dense. */
function countingSort(
  column: Uint32Array,
  positions: Uint32Array | undefined,
  [least, greatest]: readonly [number, number],
  beforePass?: () => void,
): Uint32Array {
  const offsets = new Uint32Array(greatest - least + 2);
  inPasses(column.length, beforePass, (start, end) => {
    for (let row = start; row < end; row++) offsets[column[row] - least + 1]++;
  });
  for (let value = 1; value < offsets.length; value++) offsets[value] += offsets[value - 1];
  const sorted = new Uint32Array(column.length);
  inPasses(column.length, beforePass, (start, end) => {
    for (let row = start; row < end; row++) {
      const position = positions ? positions[row] : row;
      sorted[offsets[column[position] - least]++] = position;
    }
  });
  return sorted;
}

/** Sorts `positions` by `keys`, and may overwrite both. */
function radixSort(keys: Uint32Array, positions: Uint32Array, beforePass?: () => void): Uint32Array {
  let varyingBits = 0;
  for (let row = 1; row < keys.length; row++) varyingBits |= keys[row] ^ keys[0];

  let nextKeys: Uint32Array = new Uint32Array(keys.length);
  let nextPositions: Uint32Array = new Uint32Array(keys.length);
  for (let shift = 0; shift < 32; shift += RADIX_BITS) {
    if (((varyingBits >>> shift) & RADIX_MASK) === 0) continue;
    beforePass?.();
    const offsets = digitOffsets(keys, shift);
    for (let row = 0; row < keys.length; row++) {
      const target = offsets[(keys[row] >>> shift) & RADIX_MASK]++;
      nextKeys[target] = keys[row];
      nextPositions[target] = positions[row];
    }
    [keys, nextKeys] = [nextKeys, keys];
    [positions, nextPositions] = [nextPositions, positions];
  }
  return positions;
}

/** Where the first key with each digit goes. */
function digitOffsets(keys: Uint32Array, shift: number): Uint32Array {
  const offsets = new Uint32Array(RADIX_MASK + 2);
  for (let row = 0; row < keys.length; row++) offsets[((keys[row] >>> shift) & RADIX_MASK) + 1]++;
  for (let digit = 1; digit < offsets.length; digit++) offsets[digit] += offsets[digit - 1];
  return offsets;
}
