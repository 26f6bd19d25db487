/** Merging sorted changes into a leaf's rows: first where each one goes, then one column after the other. */
import type { KeptRows } from '../blocks/column-splice.js';
import { encodeChanged } from '../blocks/early-encoding.js';
import { compareToPrefix, findBoundNear, MovingKey, START } from '../rows/key-order.js';
import { copyRange, type Layout, newColumns, type Rows } from '../rows/rows.js';

/** With more changes than one in so many rows, a leaf is better encoded afresh. */
const ROWS_PER_SPLICED_CHANGE = 16;

/** For each change, the row that it comes before or replaces, and the row with which the old rows go on after it. */
interface Places {
  readonly before: Uint32Array;
  readonly resume: Uint32Array;
  readonly matches: number;
}

/** The rows without those whose keys are among the changes, and with the changes if `insert` is set. */
export function mergeRows(layout: Layout, rows: Rows, changes: Rows, insert: boolean): Rows {
  if (changes.size === 0) return rows;
  if (rows.size === 0 && !insert) return rows;
  const places = placesOf(layout, rows, changes);
  const size = rows.size - places.matches + (insert ? changes.size : 0);
  const columns = newColumns(rows.columns.length, size);
  columns.forEach((column, index) => {
    mergeColumn(rows.columns[index], insert ? changes.columns[index] : undefined, places, column);
  });
  // New values under the same keys leave key texts as they are.
  const hasSameTexts = layout.text === 'key' && insert && size === rows.size;
  const texts = hasSameTexts ? rows.texts : rows.texts && mergeTexts(rows.texts, insert ? changes : undefined, places);
  const merged = { size, columns, texts };
  if (changes.size <= Math.max(1, rows.size / ROWS_PER_SPLICED_CHANGE)) {
    encodeChanged(rows, merged, keptRows(places, rows.size, insert));
  }
  return merged;
}

function keptRows({ before, resume }: Places, size: number, insert: boolean): KeptRows[] {
  const kept: KeptRows[] = [];
  let [start, shift] = [0, 0];
  for (let change = 0; change < before.length; change++) {
    kept.push({ start, end: before[change], shift });
    start = resume[change];
    shift += Number(insert) - (start - before[change]);
  }
  kept.push({ start, end: size, shift });
  return kept;
}

/** It stops at the end of the rows. The changes that are left go after them. */
function placesOf(layout: Layout, rows: Rows, changes: Rows): Places {
  const [before, resume] = [new Uint32Array(changes.size), new Uint32Array(changes.size)];
  const key = new MovingKey(layout, changes);
  let matches = 0;
  let change = 0;
  for (let row = 0; change < changes.size && row < rows.size; change++) {
    key.moveTo(change);
    row = before[change] = findBoundNear(rows, key, START, row);
    if (row < rows.size && compareToPrefix(rows, row, key) === 0) {
      row++;
      matches++;
    }
    resume[change] = row;
  }
  return { before: change === changes.size ? before : before.subarray(0, change), resume, matches };
}

function mergeColumn(old: Uint32Array, added: Uint32Array | undefined, places: Places, merged: Uint32Array): void {
  const { before, resume } = places;
  let length = 0;
  let row = 0;
  for (let change = 0; change < before.length; change++) {
    length = copyRange(old, row, before[change], merged, length);
    if (added) merged[length++] = added[change];
    row = resume[change];
  }
  length = copyRange(old, row, old.length, merged, length);
  if (added) copyRange(added, before.length, added.length, merged, length);
}

function mergeTexts(old: readonly string[], added: Rows | undefined, { before, resume }: Places): string[] {
  const merged: string[] = [];
  let row = 0;
  for (let change = 0; change < before.length; change++) {
    for (; row < before[change]; row++) merged.push(old[row]);
    if (added?.texts) merged.push(added.texts[change]);
    row = resume[change];
  }
  return merged.concat(old.slice(row), added?.texts?.slice(before.length) ?? []);
}
