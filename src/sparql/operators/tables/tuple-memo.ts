import { allPositions } from '../../../storage/rows/rows.js';
import { firstPositions, KeyTable } from './key-table.js';

const MOST_TUPLES = 65_536;
const FEWEST_ROWS = 8;
/** Remembering stops for good if, with this many tuples known, nine rows in ten have brought a new one. */
const TRIAL_TUPLES = 8192;
const MOST_NEW_SHARE = 0.9;

/** Works something out once for each distinct tuple of ids, for as long as tuples repeat. */
export class TupleMemo<Result> {
  #tuples: KeyTable | undefined;
  #results: Result[] = [];
  #rowsSeen = 0;
  #isUseless = false;

  /** `compute` gives the results of the rows at some positions, which ascend. */
  async resultsOf(
    columns: readonly Uint32Array[],
    size: number,
    compute: (positions: Uint32Array) => Promise<ArrayLike<Result>>,
  ): Promise<ArrayLike<Result>> {
    if (this.#isUseless || size < FEWEST_ROWS) return compute(allPositions(size));
    const tuples = (this.#tuples ??= new KeyTable(columns.length));
    const known = this.#results;
    const numbers = tuples.add(columns, size);
    if (tuples.size > known.length) append(known, await compute(firstPositions(numbers, known.length, tuples.size)));

    this.#rowsSeen += size;
    this.#isUseless = tuples.size >= TRIAL_TUPLES && tuples.size > MOST_NEW_SHARE * this.#rowsSeen;
    if (this.#isUseless || tuples.size > MOST_TUPLES)
      [this.#tuples, this.#results, this.#rowsSeen] = [undefined, [], 0];
    return pick(known, numbers);
  }
}

function append<Item>(list: Item[], items: ArrayLike<Item>): void {
  for (let index = 0; index < items.length; index++) list.push(items[index]);
}

/** The items at these positions, in that order. */
export function pick<Item>(items: ArrayLike<Item>, positions: Uint32Array): Item[] {
  const picked = new Array<Item>(positions.length);
  for (let row = 0; row < positions.length; row++) picked[row] = items[positions[row]];
  return picked;
}
