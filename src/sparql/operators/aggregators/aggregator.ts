import type { Batch } from '../../batch.js';

/** One aggregate of all groups. */
export interface Aggregator {
  /** `groups` has the number of each row's group, which is below `groupCount`. */
  add(batch: Batch, groups: Uint32Array, groupCount: number): Promise<void>;
  /** The ids of the results of some groups. A group may have had no rows. */
  results(start: number, end: number): Promise<Uint32Array>;
}

/** The array, or a longer copy with room for `size` numbers. */
export function withRoomFor(numbers: Float64Array, size: number): Float64Array {
  if (size <= numbers.length) return numbers;
  const longer = new Float64Array(Math.max(size, 2 * numbers.length));
  longer.set(numbers);
  return longer;
}
