/** A three-way radix quicksort. It reads a shared start once, where comparing would read it for every pair. */
import { allPositions, positionsWhere } from '../../../storage/rows/rows.js';

const FEWEST_ROWS_TO_CHECK_DEADLINE = 256;
const FEWEST_ROWS_TO_SPLIT = 8;
const SAMPLE_SIZE = 128;
/** Places in the sample beyond the limit's own, so that the bar is seldom too early. */
const SAMPLE_MARGIN = 4;
const END_OF_TEXT = -1;

export interface TextOrder {
  readonly texts: readonly string[];
  readonly direction: 1 | -1;
  /** The whole order, which goes by the texts first. */
  readonly compare: (left: number, right: number) => number;
  readonly checkDeadline: () => void;
}

/** Rows from `start` to `end`, whose texts agree in their first `depth` units. */
type Range = readonly [start: number, end: number, depth: number];

/** In order: at least the first `limit` rows, and all that tie with the last of them. */
export function firstRowsByText(order: TextOrder, limit: number): Uint32Array {
  const rows = contenders(order, limit);
  const ranges: Range[] = [[0, rows.length, 0]];
  let sortedEnd = 0;
  for (let range = ranges.pop(); range && range[0] < limit; range = ranges.pop()) {
    const [start, end, depth] = range;
    if (end - start >= FEWEST_ROWS_TO_SPLIT && depth !== END_OF_TEXT) {
      if (end - start >= FEWEST_ROWS_TO_CHECK_DEADLINE) order.checkDeadline();
      ranges.push(...split(order, rows, range).reverse());
      continue;
    }
    if (end - start > 1) rows.subarray(start, end).sort(order.compare);
    sortedEnd = end;
  }
  return rows.subarray(0, sortedEnd);
}

/** Where few of many rows are wanted, one comparison with a text from a sample rules out most of them. */
function contenders({ texts, direction }: TextOrder, limit: number): Uint32Array {
  const place = Math.ceil((1.5 * SAMPLE_SIZE * limit) / texts.length) + SAMPLE_MARGIN;
  if (texts.length < 8 * SAMPLE_SIZE || place >= SAMPLE_SIZE / 2) return allPositions(texts.length);
  const sample = Array.from({ length: SAMPLE_SIZE }, () => texts[Math.floor(Math.random() * texts.length)]).sort();
  const bar = sample[direction === 1 ? place : SAMPLE_SIZE - 1 - place];
  const rows = positionsWhere(texts.length, (row) => (direction === 1 ? texts[row] <= bar : texts[row] >= bar));
  return rows.length >= limit ? rows : allPositions(texts.length);
}

/** Parts the rows into those before, at and after one of their units at this depth. */
function split({ texts, direction }: TextOrder, rows: Uint32Array, [start, end, depth]: Range): Range[] {
  // A random pivot, so that no order of the data is slow.
  const pivot = unitAt(texts[rows[start + Math.floor(Math.random() * (end - start))]], depth);
  let [before, after] = [start, end];
  for (let place = start; place < after;) {
    const row = rows[place];
    const side = direction * (unitAt(texts[row], depth) - pivot);
    if (side < 0) {
      rows[place++] = rows[before];
      rows[before++] = row;
    } else if (side > 0) {
      rows[place] = rows[--after];
      rows[after] = row;
    } else {
      place++;
    }
  }
  const nextDepth = pivot === END_OF_TEXT ? END_OF_TEXT : sharedLength(texts, rows, [before, after, depth + 1]);
  return [
    [start, before, depth],
    [before, after, nextDepth],
    [after, end, depth],
  ];
}

function sharedLength(texts: readonly string[], rows: Uint32Array, [start, end, depth]: Range): number {
  const first = texts[rows[start]];
  let shared = first.length;
  for (let place = start + 1; place < end && shared > depth; place++) {
    const text = texts[rows[place]];
    let length = depth;
    while (length < shared && unitAt(text, length) === first.charCodeAt(length)) length++;
    shared = length;
  }
  return shared;
}

function unitAt(text: string, index: number): number {
  return index < text.length ? text.charCodeAt(index) : END_OF_TEXT;
}
