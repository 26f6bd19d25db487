/** Comparing rows by key, and searching sorted rows. */
import type { Layout, Rows } from './rows.js';

/** The first parts of a key. In a tree whose text is key, `ids` can be given only after `text`. */
export interface Prefix {
  readonly text?: string;
  readonly ids: readonly number[];
}

export const EVERY_KEY: Prefix = { ids: [] };

export function compareRows(layout: Layout, left: Rows, leftRow: number, right: Rows, rightRow: number): number {
  if (layout.text === 'key' && left.texts && right.texts && left.texts[leftRow] !== right.texts[rightRow]) {
    return left.texts[leftRow] < right.texts[rightRow] ? -1 : 1;
  }
  for (let index = 0; index < layout.keyColumns; index++) {
    const leftValue = left.columns[index][leftRow];
    const rightValue = right.columns[index][rightRow];
    if (leftValue !== rightValue) return leftValue < rightValue ? -1 : 1;
  }
  return 0;
}

/** -1 if the row comes before every key with this prefix, 0 if it has the prefix, 1 if it comes after them. */
export function compareToPrefix(rows: Rows, row: number, { text, ids }: Prefix): number {
  if (text !== undefined && rows.texts && rows.texts[row] !== text) return rows.texts[row] < text ? -1 : 1;
  for (let index = 0; index < ids.length; index++) {
    const value = rows.columns[index][row];
    if (value !== ids[index]) return value < ids[index] ? -1 : 1;
  }
  return 0;
}

export function keyAt(layout: Layout, rows: Rows, row: number): Prefix {
  const ids: number[] = [];
  for (let index = 0; index < layout.keyColumns; index++) ids.push(rows.columns[index][row]);
  return { text: layout.text === 'key' ? rows.texts?.[row] : undefined, ids };
}

/** Like `keyAt` for one row after another, without a new object for each. */
export class MovingKey implements Prefix {
  text: string | undefined;
  readonly ids: number[];
  readonly #texts: readonly string[] | undefined;

  constructor(
    layout: Layout,
    private readonly rows: Rows,
  ) {
    this.ids = Array.from({ length: layout.keyColumns }, () => 0);
    this.#texts = layout.text === 'key' ? rows.texts : undefined;
  }

  moveTo(row: number): void {
    for (let index = 0; index < this.ids.length; index++) this.ids[index] = this.rows.columns[index][row];
    this.text = this.#texts?.[row];
  }
}

/** Which end of the rows with a prefix to find. Each value is the least `compareToPrefix` of the row found. */
export const START = 0;
export const END = 1;
export type Bound = typeof START | typeof END;

/** Binary search between `low` and `high`. */
export function findBound(rows: Rows, prefix: Prefix, bound: Bound, low = 0, high = rows.size): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compareToPrefix(rows, middle, prefix) < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Like `findBound`, in time that grows with the distance from `from`: a merge pays next to nothing for a step. */
export function findBoundNear(rows: Rows, prefix: Prefix, bound: Bound, from: number): number {
  let low = from;
  let probe = from;
  for (let step = 1; probe < rows.size && compareToPrefix(rows, probe, prefix) < bound; step *= 4) {
    low = probe + 1;
    probe += step;
  }
  return findBound(rows, prefix, bound, low, Math.min(probe, rows.size));
}
