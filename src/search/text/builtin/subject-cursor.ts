import { compareToPrefix } from '../../../storage/key-order.js';
import type { Pending } from '../../../storage/maybe-promise.js';
import { concatRows, type Rows, sliceRows } from '../../../storage/rows.js';
import type { Cursor } from '../../../storage/tree/cursor.js';
import type { Tree } from '../../../storage/tree/tree.js';
import type { Deadline } from '../../../store/deadline.js';
import { SUBJECT } from './index-trees.js';
import { EVERY_SUBJECT, skipBelow } from './visit-rows.js';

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
  #subjects: Uint32Array = NO_SUBJECTS;
  #lastOfStretch = -1;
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
    if (subject > this.#lastOfStretch) return this.#leaveStretch(subject);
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
    const [firsts, subjects] = [leaf.columns[0], leaf.columns[SUBJECT]];
    // The last subject of a leaf may go on in the next, so it makes a stretch of its own.
    const end =
      firsts[leaf.size - 1] === this.first
        ? skipBelow(subjects, subjects[leaf.size - 1], index, leaf.size)
        : skipBelow(firsts, this.first + 1, index, leaf.size);
    if (end === index) return this.#enterLastSubject();
    cursor.index = end;
    this.#show(leaf, index, end);
    return undefined;
  }

  async #enterLastSubject(): Promise<void> {
    const cursor = this.#cursor;
    const { rows: leaf, index } = cursor;
    const key = { ids: [this.first, leaf.columns[SUBJECT][index]] };
    const rest: Rows[] = [];
    let pending = cursor.advanceTo(leaf.size);
    for (;;) {
      if (pending) await pending;
      if (!cursor.isAt(key)) break;
      const end = cursor.endOf(key);
      rest.push(sliceRows(cursor.rows, 0, end));
      pending = cursor.advanceTo(end);
    }
    if (rest.length === 0) {
      this.#show(leaf, index, leaf.size);
    } else {
      const joined = concatRows([sliceRows(leaf, index, leaf.size), ...rest]);
      this.#show(joined, 0, joined.size);
    }
  }

  #show(rows: Rows, start: number, end: number): void {
    this.rows = rows;
    this.stretchEnd = end;
    this.#subjects = rows.columns[SUBJECT];
    this.#lastOfStretch = this.#subjects[end - 1];
    this.moveToRow(start);
  }

  #finish(): Pending {
    this.subject = PAST_LAST_SUBJECT;
    return undefined;
  }
}
