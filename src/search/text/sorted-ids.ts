/** Sets of ids, held as ascending arrays. */
import { Uint32List } from '../../storage/rows/rows-builder.js';
import { rowsOf } from '../../storage/rows/rows.js';
import { sortUnique } from '../../storage/rows/sort-rows.js';

const PAGE_BITS = 13;
const PAGE_CELLS = 2 ** PAGE_BITS / 32;

export function sortedIds(ids: Uint32Array): Uint32Array {
  return sortUnique({ keyColumns: 1 }, rowsOf([ids])).columns[0];
}

/** Gathers ids that come in any order and repeat a lot. Its memory follows the distinct ones, and nothing is sorted. */
export class IdSet {
  /** Bitmaps, by the high bits of their ids. */
  readonly #pages = new Map<number, Int32Array>();

  addRange(ids: Uint32Array, start: number, end: number): void {
    for (let index = start; index < end;) {
      const number = ids[index] >>> PAGE_BITS;
      let page = this.#pages.get(number);
      if (!page) this.#pages.set(number, (page = new Int32Array(PAGE_CELLS)));
      for (; index < end && ids[index] >>> PAGE_BITS === number; index++) {
        page[(ids[index] >>> 5) % PAGE_CELLS] |= 1 << (ids[index] & 31);
      }
    }
  }

  toSorted(): Uint32Array {
    const ids = new Uint32List();
    for (const [number, page] of [...this.#pages].sort(([left], [right]) => left - right)) {
      for (let cell = 0; cell < PAGE_CELLS; cell++) {
        for (let bits = page[cell]; bits !== 0; bits &= bits - 1) {
          ids.push((number * PAGE_CELLS + cell) * 32 + 31 - Math.clz32(bits & -bits));
        }
      }
    }
    return ids.toArray();
  }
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
