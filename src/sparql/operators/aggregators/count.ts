import { NO_TERM } from '../../../store/terms/dictionary.js';
import type { Batch } from '../../batch.js';
import type { IdSource } from '../../query-terms.js';
import type { BatchExpression } from '../batch-expression.js';
import { ValueIds } from '../value-ids.js';
import { type Aggregator, withRoomFor } from './aggregator.js';

/** COUNT works on ids alone. */
export class Count implements Aggregator {
  #counts: Float64Array = new Float64Array(1);
  readonly #ids: ValueIds;

  constructor(
    private readonly argument: BatchExpression | undefined,
    resultIds: IdSource,
  ) {
    this.#ids = new ValueIds(resultIds);
  }

  async add(batch: Batch, groups: Uint32Array, groupCount: number): Promise<void> {
    const ids = await this.argument?.ids(batch);
    this.#counts = withRoomFor(this.#counts, groupCount);
    if (ids?.includes(NO_TERM)) countBound(this.#counts, groups, ids);
    else if (groupCount === 1) this.#counts[0] += batch.size;
    else countAll(this.#counts, groups);
  }

  results(start: number, end: number): Promise<Uint32Array> {
    this.#counts = withRoomFor(this.#counts, end);
    return this.#ids.idsOfIntegers(this.#counts.subarray(start, end));
  }
}

function countAll(counts: Float64Array, groups: Uint32Array): void {
  for (let row = 0; row < groups.length; row++) counts[groups[row]]++;
}

function countBound(counts: Float64Array, groups: Uint32Array, ids: Uint32Array): void {
  for (let row = 0; row < groups.length; row++) {
    if (ids[row] !== NO_TERM) counts[groups[row]]++;
  }
}
