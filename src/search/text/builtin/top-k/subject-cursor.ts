import type { Deadline } from '../../../../base/deadline.js';
import type { Pending } from '../../../../base/maybe-promise.js';
import { compareToPrefix } from '../../../../storage/rows/key-order.js';
import { concatRows, type Rows, sliceRows } from '../../../../storage/rows/rows.js';
import type { Cursor } from '../../../../storage/tree/cursor.js';
import type { Tree } from '../../../../storage/tree/tree.js';
import { SUBJECT } from '../index-trees.js';
import { EVERY_SUBJECT, skipBelow } from '../read/visit-rows.js';

export const PAST_LAST_SUBJECT = EVERY_SUBJECT.to;
const NO_SUBJECTS = new Uint32Array(0);

/**
 * Goes forward through the rows that start with `first`, a subject at a time. All the rows of `subject` are in view,
 * from `start` up to `end`, even if they are stored in several leaves.
 */
export class SubjectCursor {
  subject = -1;
  rows: Rows;
  start = 0;
  end = 0;
  /** Up to here, `rows` holds whole subjects. */
  stretchEnd = 0;
  lastOfStretch = -1;
  #subjects: Uint32Array = NO_SUBJECTS;
  readonly #cursor: Cursor;

  constructor(
    tree: Tree,
    private readonly first: number,
    private readonly deadline: Deadline,
  ) {
    this.#cursor = tree.cursor();
    this.rows = this.#cursor.rows;
  }

  /** Moves to the first subject that is not below this one. */
  skipTo(subject: number): Pending {
    if (subject <= this.subject) return undefined;
    if (subject > this.lastOfStretch) return this.#leaveStretch(subject);
    this.moveToRow(skipBelow(this.#subjects, subject, this.end, this.stretchEnd));
    return undefined;
  }

  /** The row must be the first of its subject, and within the stretch. */
  moveToRow(row: number): void {
    const subjects = this.#subjects;
    const subject = subjects[row];
    let end = row + 1;
    while (end < this.stretchEnd && subjects[end] === subject) end++;
    this.subject = subject;
    this.start = row;
    this.end = end;
  }

  #leaveStretch(subject: number): Pending {
    const pause = this.deadline.pause();
    if (pause) return pause.then(() => this.#leaveStretch(subject));
    if (subject === PAST_LAST_SUBJECT) return this.#finish();
    const cursor = this.#cursor;
    const key = { ids: [this.first, subject] };
    const isThere = this.subject >= 0 && (cursor.done || compareToPrefix(cursor.rows, cursor.index, key) >= 0);
    const pending = isThere ? undefined : cursor.seek(key);
    return pending ? pending.then(() => this.#enterStretch()) : this.#enterStretch();
  }

  #enterStretch(): Pending {
    const cursor = this.#cursor;
    const { rows: leaf, index } = cursor;
    if (cursor.done || leaf.columns[0][index] !== this.first) return this.#finish();
    const firsts = leaf.columns[0];
    if (firsts[leaf.size - 1] !== this.first)
      return this.#enterUpTo(skipBelow(firsts, this.first + 1, index, leaf.size));
    // The last subject of a leaf may go on in the next, so it makes a stretch of its own.
    const end = startOfSubject(leaf.columns[SUBJECT], leaf.size - 1, index);
    return end > index ? this.#enterUpTo(end) : this.#enterLastSubject();
  }

  #enterUpTo(end: number): Pending {
    const cursor = this.#cursor;
    this.#show(cursor.rows, cursor.index, end);
    return cursor.advanceTo(end);
  }

  #enterLastSubject(): Pending {
    const cursor = this.#cursor;
    const { rows: leaf, index } = cursor;
    this.#show(leaf, index, leaf.size);
    const pending = cursor.advanceTo(leaf.size);
    return pending ? pending.then(() => this.#joinRestOfSubject([])) : this.#joinRestOfSubject([]);
  }

  /** `rest` has the subject's rows from the later leaves that have been read. */
  #joinRestOfSubject(rest: Rows[]): Pending {
    const cursor = this.#cursor;
    const key = { ids: [this.first, this.subject] };
    while (cursor.isAt(key)) {
      const end = cursor.endOf(key);
      rest.push(sliceRows(cursor.rows, 0, end));
      const pending = cursor.advanceTo(end);
      if (pending) return pending.then(() => this.#joinRestOfSubject(rest));
    }
    if (rest.length === 0) return undefined;
    const joined = concatRows([sliceRows(this.rows, this.start, this.end), ...rest]);
    this.#show(joined, 0, joined.size);
    return undefined;
  }

  #show(rows: Rows, start: number, end: number): void {
    this.rows = rows;
    this.stretchEnd = end;
    this.#subjects = rows.columns[SUBJECT];
    this.lastOfStretch = this.#subjects[end - 1];
    this.moveToRow(start);
  }

  #finish(): Pending {
    this.subject = PAST_LAST_SUBJECT;
    return undefined;
  }
}

/** The first row, from `earliest` on, with the same subject as `row`. */
export function startOfSubject(subjects: Uint32Array, row: number, earliest: number): number {
  let start = row;
  while (start > earliest && subjects[start - 1] === subjects[row]) start--;
  return start;
}
