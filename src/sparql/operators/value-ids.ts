import { integerLiteral } from '../../rdf/xsd/literals.js';
import { INTEGER, ValueColumn } from '../../rdf/xsd/value-column.js';
import type { IdSource } from '../query-terms.js';
import { TupleMemo } from './tuple-memo.js';

/** So few terms cost less than finding the distinct ones. */
const MOST_INTEGERS_TAKEN_SINGLY = 32;

/** Gives ids to computed numbers and booleans. Only a value that has not been seen becomes a term. */
export class ValueIds {
  readonly #memo = new TupleMemo<number>();

  constructor(private readonly source: IdSource) {}

  /** Any other kind of value gets 0. */
  async idsOf(values: ValueColumn): Promise<Uint32Array> {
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
