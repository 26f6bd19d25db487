import type { StorageError } from '../../base/errors.js';
import { termFromKey } from '../../rdf/term-key.js';
import type { Term } from '../../rdf/terms.js';
import { setFromKey } from '../../rdf/xsd/key-values.js';
import { ValueColumn } from '../../rdf/xsd/value-column.js';
import { damagedStore } from '../../storage/damage.js';
import { findBound, START } from '../../storage/rows/key-order.js';
import { packedTextsOf } from '../../storage/rows/packed-texts.js';
import type { Rows } from '../../storage/rows/rows.js';

const NO_VALUES = new ValueColumn(0);

/** The terms of a range of ids, each made when it is first asked for. */
export class TermLeaf {
  readonly firstId: number;
  readonly endId: number;
  /** Whether some terms of the range have been dropped. */
  readonly hasGaps: boolean;
  /** The last version of the dictionary that was seen to have this leaf. */
  version = 0;
  /** Those of `#values`, one step nearer. They are empty until a value has been read. */
  kinds = NO_VALUES.kinds;
  numbers = NO_VALUES.numbers;
  #values = NO_VALUES;
  #terms: (Term | undefined)[] | undefined;
  readonly #keys: string;
  readonly #keyStarts: readonly number[];

  constructor(readonly rows: Rows) {
    this.firstId = rows.size === 0 ? 0 : rows.columns[0][0];
    this.endId = rows.size === 0 ? 0 : rows.columns[0][rows.size - 1] + 1;
    this.hasGaps = this.endId - this.firstId > rows.size;
    ({ joined: this.#keys, starts: this.#keyStarts } = packedTextsOf(rows));
  }

  has(id: number): boolean {
    return id >= this.firstId && id < this.endId;
  }

  /** For an id in its range. */
  rowOf(id: number): number {
    return this.hasGaps ? this.#search(id) : id - this.firstId;
  }

  keyOf(id: number): string {
    const row = this.rowOf(id);
    return this.#keys.slice(this.#keyStarts[row], this.#keyStarts[row + 1]);
  }

  termOf(id: number): Term {
    this.#terms ??= new Array<Term | undefined>(this.rows.size).fill(undefined);
    return (this.#terms[this.rowOf(id)] ??= termFromKey(this.keyOf(id)));
  }

  /** Fills in the id's row of `kinds` and `numbers`. */
  readValue(id: number): void {
    if (this.#values === NO_VALUES) {
      this.#values = new ValueColumn(this.rows.size);
      this.kinds = this.#values.kinds;
      this.numbers = this.#values.numbers;
    }
    const row = this.rowOf(id);
    if (!setFromKey(this.#values, row, this.keyOf(id), id)) this.#values.setTerm(row, this.termOf(id), id);
  }

  #search(id: number): number {
    const row = findBound(this.rows, { ids: [id] }, START);
    if (this.rows.columns[0][row] !== id) throw missingTerm(id);
    return row;
  }
}

export function missingTerm(id: number): StorageError {
  return damagedStore(`term ${id} is missing`);
}

export const NO_LEAF = new TermLeaf({ size: 0, columns: [] });
