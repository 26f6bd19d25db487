/** Reads trees whose second column is a subject. */
import type { Deadline } from '../../../../base/deadline.js';
import type { Rows } from '../../../../storage/rows/rows.js';
import type { Tree } from '../../../../storage/tree/tree.js';
import { SUBJECT } from '../index-trees.js';

/** The subjects that a step of a search looks at: those from `from` up to, and without, `to`. */
export interface Scope {
  readonly from: number;
  readonly to: number;
  /** If given, only these among them. They ascend, and may repeat. */
  readonly subjects: Uint32Array | undefined;
}

export type RowVisitor = (leaf: Rows, start: number, end: number) => void;

export const EVERY_SUBJECT: Scope = { from: 0, to: 2 ** 32, subjects: undefined };

export function scopeOf(subjects: Uint32Array | undefined): Scope {
  return { ...EVERY_SUBJECT, subjects };
}

/**
 * Visits the rows that start with one of `firsts` and go on with a subject in scope. The tree and a list of subjects
 * skip ahead in turn, so the shorter of the two sets the cost. With such a list, each visit is of one subject.
 */
export async function visitRows(
  tree: Tree,
  firsts: readonly number[],
  { from, to, subjects }: Scope,
  deadline: Deadline,
  visit: RowVisitor,
): Promise<void> {
  const cursor = tree.cursor();
  const firstWanted = subjects ? skipBelow(subjects, from, 0, subjects.length) : 0;
  if (firstWanted === subjects?.length) return;
  let polledLeaf = cursor.rows;
  for (const first of firsts) {
    let wanted = firstWanted;
    let pending = cursor.seek({ ids: [first, subjects ? subjects[wanted] : from] });
    for (;;) {
      if (pending) await pending;
      const { rows: leaf, index } = cursor;
      if (cursor.done || leaf.columns[0][index] !== first) break;
      const pause = leaf === polledLeaf ? undefined : deadline.pause();
      if (pause) await pause;
      polledLeaf = leaf;

      const end = endOfScope(leaf, index, first, to);
      if (subjects) wanted = visitSubjects(leaf, index, end, subjects, wanted, visit);
      else if (index < end) visit(leaf, index, end);
      if (end < leaf.size || wanted === subjects?.length) break;
      const mayGoOn = !subjects || subjects[wanted] === leaf.columns[SUBJECT][end - 1];
      pending = mayGoOn ? cursor.advanceTo(end) : cursor.seek({ ids: [first, subjects[wanted]] });
    }
  }
}

function endOfScope({ size, columns }: Rows, start: number, first: number, to: number): number {
  const endOfFirst = columns[0][size - 1] === first ? size : skipBelow(columns[0], first + 1, start, size);
  return columns[SUBJECT][endOfFirst - 1] < to ? endOfFirst : skipBelow(columns[SUBJECT], to, start, endOfFirst);
}

/** Returns the place of the first of the subjects that may have more rows after `end`. */
function visitSubjects(
  leaf: Rows,
  start: number,
  end: number,
  subjects: Uint32Array,
  firstWanted: number,
  visit: RowVisitor,
): number {
  const stored = leaf.columns[SUBJECT];
  let wanted = firstWanted;
  for (let row = start; row < end;) {
    wanted = skipBelow(subjects, stored[row], wanted, subjects.length);
    if (wanted === subjects.length) break;
    const subject = subjects[wanted];
    const first = skipBelow(stored, subject, row, end);
    for (row = first; row < end && stored[row] === subject;) row++;
    if (row > first) visit(leaf, first, row);
  }
  return wanted;
}

/** The first place from `start` on with an id that is not below `id`, or `end`. It gallops, so a near place is cheap. */
export function skipBelow(ids: Uint32Array, id: number, start: number, end: number): number {
  let low = start;
  let high = start;
  for (let step = 1; high < end && ids[high] < id; step *= 2) {
    low = high + 1;
    high += step;
  }
  for (high = Math.min(high, end); low < high;) {
    const middle = (low + high) >>> 1;
    if (ids[middle] < id) low = middle + 1;
    else high = middle;
  }
  return low;
}
