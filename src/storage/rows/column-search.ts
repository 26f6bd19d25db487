/** Searching one sorted column of values below 2³¹, as stored ids are. Joins spend most of their time here. */

/** A merge mostly finds its next key within this many rows. */
const NEAR = 32;

/** The first position from `low` up to `high` whose value is not below this one. */
export function firstAtLeast(column: Uint32Array, value: number, low: number, high: number): number {
  if (low === high || column[low] >= value) return low;
  return firstAfter(column, value, low, high);
}

/** Where the rows from `start` on stop having this value. None before them may be below it. */
export function endOfRun(column: Uint32Array, value: number, start: number, high: number): number {
  if (start === high || column[start] !== value) return start;
  if (start + 1 === high || column[start + 1] !== value) return start + 1;
  return firstAfter(column, value + 1, start + 1, high);
}

/** `firstAtLeast`, where the value at `low` is known to be too small. */
function firstAfter(column: Uint32Array, value: number, low: number, high: number): number {
  if (column[high - 1] < value) return high;
  if (column[low + 1] >= value) return low + 1;
  let length = high - 1 - low;
  if (length > NEAR && column[low + NEAR] >= value) length = NEAR;
  while (length > 1) {
    const half = length >>> 1;
    // The sign of the difference decides, since the processor would guess a branch wrong every other time.
    low += ((column[low + half] - value) >> 31) & half;
    length -= half;
  }
  return low + 1;
}

export function isAscending(column: Uint32Array): boolean {
  for (let row = 1; row < column.length; row++) {
    if (column[row] < column[row - 1]) return false;
  }
  return true;
}
