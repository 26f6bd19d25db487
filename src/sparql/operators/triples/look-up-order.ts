/** In which order the rows of a batch are looked up in a tree. */
import { isAscending } from '../../../storage/rows/column-search.js';
import { allPositions, rowsOf } from '../../../storage/rows/rows.js';
import { sortedPositions } from '../../../storage/rows/sort-rows.js';
import { BATCH_SIZE } from '../../batch.js';
import type { StepOf } from '../../plan/plan.js';
import { LONGEST_ARRAY_ON_HEAP } from './matches.js';

/** Fewer look-ups than this are too far apart to gain from being in order. */
const FEWEST_ROWS_TO_SORT = 128;

const AS_GIVEN = allPositions(BATCH_SIZE);
const FEW_AS_GIVEN = Array.from({ length: LONGEST_ARRAY_ON_HEAP }, (_, size) => allPositions(size));

export function areScattered(keys: Uint32Array): boolean {
  return keys.length >= FEWEST_ROWS_TO_SORT && !isAscending(keys);
}

export function lookUpOrder(step: StepOf<'seek'>, keys: Uint32Array | undefined, size: number): Uint32Array {
  if (size < FEW_AS_GIVEN.length) return FEW_AS_GIVEN[size];
  if (keys && !step.keepsOrder && areScattered(keys)) return sortedPositions({ keyColumns: 1 }, rowsOf([keys]));
  return size <= AS_GIVEN.length ? AS_GIVEN.subarray(0, size) : allPositions(size);
}
