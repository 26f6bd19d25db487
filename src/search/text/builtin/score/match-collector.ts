import { gather, type Rows, rowsOf } from '../../../../storage/rows/rows.js';
import { sortedPositions, sortUnique } from '../../../../storage/rows/sort-rows.js';
import type { Matches } from '../../matches.js';
import { PREDICATE, SUBJECT } from '../index-trees.js';
import { type Field, isInField } from '../read/index-reader.js';
import type { RowVisitor } from '../read/visit-rows.js';

/** Gathers the keys of documents from rows that have them from the subject's column on. */
export class MatchCollector {
  size = 0;
  /** One key after another. A plain array is much cheaper to start than typed ones, and most lists are short. */
  readonly #ids: number[] = [];

  constructor(
    private readonly width: number,
    private readonly field: Field,
  ) {}

  /** Rows of other fields are passed over. */
  readonly addRows: RowVisitor = (rows, start, end) => {
    for (let row = start; row < end; row++) {
      if (isInField(this.field, rows.columns[PREDICATE][row])) this.add(rows, row);
    }
  };

  add({ columns }: Rows, row: number): void {
    for (let column = 0; column < this.width; column++) {
      this.#ids[this.size * this.width + column] = columns[SUBJECT + column][row];
    }
    this.size++;
  }

  endsWith({ columns }: Rows, row: number): boolean {
    if (this.size === 0) return false;
    const last = (this.size - 1) * this.width;
    for (let column = 0; column < this.width; column++) {
      if (this.#ids[last + column] !== columns[SUBJECT + column][row]) return false;
    }
    return true;
  }

  keys(): Uint32Array[] {
    const keys: Uint32Array[] = [];
    for (let column = 0; column < this.width; column++) {
      const ids = new Uint32Array(this.size);
      for (let row = 0; row < ids.length; row++) ids[row] = this.#ids[row * this.width + column];
      keys.push(ids);
    }
    return keys;
  }

  /** For keys that came in any order, and with repeats. */
  scoringOne(): Matches {
    const { size, columns } = sortUnique({ keyColumns: this.width }, rowsOf(this.keys()));
    return { size, keys: columns, scores: new Float64Array(size).fill(1) };
  }

  /** The same, with a score for each key that was added. A document gets its highest. */
  scoringBest(scores: readonly number[]): Matches {
    const keys = this.keys();
    const firstRows: number[] = [];
    const best: number[] = [];
    for (const row of sortedPositions({ keyColumns: this.width }, rowsOf(keys))) {
      const last = best.length - 1;
      if (last >= 0 && keys.every((ids) => ids[row] === ids[firstRows[last]])) {
        best[last] = Math.max(best[last], scores[row]);
      } else {
        firstRows.push(row);
        best.push(scores[row]);
      }
    }
    const rows = Uint32Array.from(firstRows);
    return { size: rows.length, keys: keys.map((ids) => gather(ids, rows)), scores: Float64Array.from(best) };
  }
}
