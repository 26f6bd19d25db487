/** Searching one sorted column. Joins spend most of their time here. */

/** This many neighbours are tried one by one, since a merge mostly moves on by a row or two. */
const NEIGHBOURS = 4;

/** The first position from `low` up to `high` whose value is not below this one. The nearer it is, the less it costs. */
export function firstAtLeast(column: Uint32Array, value: number, low: number, high: number): number {
  for (const near = Math.min(high, low + NEIGHBOURS); low < near; low++) {
    if (column[low] >= value) return low;
  }
  let probe = low + NEIGHBOURS;
  for (let step = 4 * NEIGHBOURS; probe < high && column[probe] < value; step *= 4) {
    low = probe + 1;
    probe += step;
  }
  if (probe < high) high = probe;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (column[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function isAscending(column: Uint32Array): boolean {
  for (let row = 1; row < column.length; row++) {
    if (column[row] < column[row - 1]) return false;
  }
  return true;
}
