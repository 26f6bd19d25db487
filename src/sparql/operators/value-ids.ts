import { integerLiteral } from '../../rdf/xsd/literals.js';
import { INTEGER, ValueColumn } from '../../rdf/xsd/value-column.js';
import { positionsWhere } from '../../storage/rows/rows.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import type { IdSource } from '../query-terms.js';
import { TupleMemo } from './tables/tuple-memo.js';

/** So few terms cost less than finding the distinct ones. */
const MOST_INTEGERS_TAKEN_SINGLY = 32;
/** Most counts, years and the like are below this. */
const SMALL_INTEGERS = 4096;
const FEWEST_ROWS_FOR_TABLE = 128;

/** Gives ids to computed numbers and booleans. Only a value that has not been seen becomes a term. */
export class ValueIds {
  readonly #memo = new TupleMemo<number>();
  /** By value. It is 0 for one that has not been seen. */
  #smallIntegerIds: Uint32Array | undefined;

  constructor(private readonly source: IdSource) {}

  /** Any other kind of value gets 0. */
  async idsOf(values: ValueColumn): Promise<Uint32Array> {
    if (values.size < FEWEST_ROWS_FOR_TABLE) return this.#idsOfAny(values);
    const table = (this.#smallIntegerIds ??= new Uint32Array(SMALL_INTEGERS));
    const ids = idsInTable(values, table);
    if (!ids.includes(NO_TERM)) return ids;

    const missing = positionsWhere(values.size, (row) => ids[row] === NO_TERM);
    const found = await this.#idsOfAny(values.at(missing));
    for (let index = 0; index < missing.length; index++) {
      const row = missing[index];
      ids[row] = found[index];
      if (isSmallInteger(values, row)) table[values.numbers[row]] = found[index];
    }
    return ids;
  }

  async #idsOfAny(values: ValueColumn): Promise<Uint32Array> {
    const ids = await this.#memo.resultsOf(tuplesOf(values), values.size, (rows) =>
      this.source.idsOf(Array.from(rows, (row) => values.literalAt(row))),
    );
    return new Uint32Array(ids);
  }

  idsOfIntegers(integers: ArrayLike<number>): Promise<Uint32Array> {
    if (integers.length <= MOST_INTEGERS_TAKEN_SINGLY)
      return this.source.idsOf(Array.from(integers, (n) => integerLiteral(n)));
    const values = new ValueColumn(integers.length);
    values.kinds.fill(INTEGER);
    values.numbers.set(integers);
    return this.idsOf(values);
  }
}

function isSmallInteger({ kinds, numbers }: ValueColumn, row: number): boolean {
  return kinds[row] === INTEGER && numbers[row] >= 0 && numbers[row] < SMALL_INTEGERS;
}

function idsInTable(values: ValueColumn, table: Uint32Array): Uint32Array {
  const ids = new Uint32Array(values.size);
  for (let row = 0; row < ids.length; row++) {
    if (isSmallInteger(values, row)) ids[row] = table[values.numbers[row] | 0];
  }
  return ids;
}

/** The kind, and the two halves of the number's bits. */
function tuplesOf({ size, kinds, numbers }: ValueColumn): Uint32Array[] {
  const bits = new Uint32Array(numbers.buffer, 0, 2 * size);
  const [first, second] = [new Uint32Array(size), new Uint32Array(size)];
  for (let row = 0; row < size; row++) {
    first[row] = bits[2 * row];
    second[row] = bits[2 * row + 1];
  }
  return [new Uint32Array(kinds), first, second];
}
