/** A score stands for a row's sort key: rows go by ascending score, and equal keys have equal scores. */
import type { Deadline } from '../../../base/deadline.js';
import type { Term } from '../../../rdf/terms.js';
import { NO_VALUE, type ValueColumn } from '../../../rdf/xsd/value-column.js';
import { rowsOf } from '../../../storage/rows/rows.js';
import { sortedPositions } from '../../../storage/rows/sort-rows.js';
import { NO_ORDER, orderClassOf } from '../../functions/columns/column-order.js';
import { compareSortKeys, goesByText, type SortKey, sortKey } from '../../functions/order.js';
import { firstRowsByText } from './sort-texts.js';

const COMPARISONS_BETWEEN_CHECKS = 4096;
const SMALLEST_CUT = 32;

export type Direction = 1 | -1;

/** Undefined unless the numbers alone give the order. Overwrites the column. */
export function scoresOfValues({ size, kinds, numbers }: ValueColumn, direction: Direction): Float64Array | undefined {
  let commonClass: number | undefined;
  for (let row = 0; row < size; row++) {
    if (kinds[row] === NO_VALUE) {
      numbers[row] = direction * -Infinity;
      continue;
    }
    const orderClass = orderClassOf(kinds[row], numbers[row]);
    if (orderClass === NO_ORDER || orderClass !== (commonClass ??= orderClass)) return undefined;
    // Adding zero drops the sign of a zero.
    numbers[row] = direction * numbers[row] + 0;
  }
  return numbers;
}

/** Terms that are certain not to be among the first `limit` may share the score Infinity. */
export function scoresOfTerms(
  terms: ArrayLike<Term | undefined>,
  direction: Direction,
  limit: number,
  deadline: Deadline,
): Float64Array {
  const keys: SortKey[] = [];
  for (let row = 0; row < terms.length; row++) {
    if ((row + 1) % COMPARISONS_BETWEEN_CHECKS === 0) deadline.check();
    keys.push(sortKey(terms[row]));
  }
  let comparisons = 0;
  const compare = (left: number, right: number) => {
    if (++comparisons % COMPARISONS_BETWEEN_CHECKS === 0) deadline.check();
    return direction * compareSortKeys(keys[left], keys[right]);
  };
  const sorted = keys.every((key) => key.rank === keys[0].rank && goesByText(key))
    ? firstRowsByText(
        { texts: keys.map(({ text }) => text), direction, compare, checkDeadline: () => deadline.check() },
        limit,
      )
    : firstRows(keys.length, limit, compare);
  const scores = new Float64Array(keys.length).fill(Infinity);
  for (let place = 0, score = 0; place < sorted.length; place++) {
    if (place > 0 && compare(sorted[place - 1], sorted[place]) !== 0) score++;
    scores[sorted[place]] = score;
  }
  return scores;
}

/** In order: at least the first `limit` rows, and all that tie with the last of them. */
function firstRows(size: number, limit: number, compare: (left: number, right: number) => number): number[] {
  let rows: number[] = [];
  let bar: number | undefined;
  let nextCut = Math.max(SMALLEST_CUT, 2 * limit);
  for (let row = 0; row < size; row++) {
    if (bar !== undefined && compare(row, bar) > 0) continue;
    if (rows.push(row) < nextCut) continue;
    const last = rows.sort(compare)[limit - 1];
    rows = rows.filter((other, place) => place < limit || compare(other, last) === 0);
    bar = last;
    nextCut = Math.max(SMALLEST_CUT, 2 * rows.length);
  }
  return rows.sort(compare);
}

/** The score that would stand at this place if they were sorted. */
export function scoreAt(scores: Float64Array, place: number): number {
  const copy = scores.slice();
  let [low, high] = [0, copy.length - 1];
  while (low < high) {
    // A random pivot, so that no order of the data is slow.
    const pivot = copy[low + Math.floor(Math.random() * (high - low + 1))];
    let [left, right] = [low, high];
    while (left <= right) {
      while (copy[left] < pivot) left++;
      while (copy[right] > pivot) right--;
      if (left > right) break;
      const moved = copy[left];
      copy[left++] = copy[right];
      copy[right--] = moved;
    }
    if (place <= right) high = right;
    else if (place >= left) low = left;
    else break;
  }
  return copy[place];
}

/** The positions of the rows by their first score, then their second, and so on. Ties keep their order. */
export function positionsByScores(scoreColumns: readonly Float64Array[], deadline: Deadline): Uint32Array {
  const columns = scoreColumns.flatMap((scores) => {
    deadline.check();
    return sortableHalves(scores);
  });
  return sortedPositions({ keyColumns: columns.length }, rowsOf(columns), () => deadline.check());
}

/** The bits of a double sort as it does, once the sign is flipped, and all others too if it is negative. */
function sortableHalves(scores: Float64Array): Uint32Array[] {
  const [high, low] = [new Uint32Array(scores.length), new Uint32Array(scores.length)];
  const bits = new DataView(new ArrayBuffer(8));
  for (let row = 0; row < scores.length; row++) {
    bits.setFloat64(0, scores[row]);
    const flip = bits.getInt32(0) >> 31;
    high[row] = bits.getInt32(0) ^ (flip | 0x80000000);
    low[row] = bits.getInt32(4) ^ flip;
  }
  return [high, low];
}
