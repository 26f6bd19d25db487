/** Sets of ids, held as ascending arrays. */
import { rowsOf } from '../../storage/rows.js';
import { sortUnique } from '../../storage/sort-rows.js';

export function sortedIds(ids: Uint32Array): Uint32Array {
  return sortUnique({ keyColumns: 1 }, rowsOf([ids])).columns[0];
}

/** The first index from `low` on whose id is not less than `id`. */
export function lowerBound(ids: Uint32Array, id: number, low = 0): number {
  for (let high = ids.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (ids[middle] < id) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function hasId(ids: Uint32Array, id: number): boolean {
  return ids[lowerBound(ids, id)] === id;
}
