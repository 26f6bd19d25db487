import type { Term } from '../../../rdf/terms.js';
import type { Batch } from '../../batch.js';
import type { Accumulator } from '../../functions/aggregates.js';
import { LONG_TEXT } from '../../functions/evaluator.js';
import type { IdSource } from '../../query-terms.js';
import type { BatchExpression } from '../batch-expression.js';
import type { TableLimits } from '../tables/key-table.js';
import type { Aggregator } from './aggregator.js';

/** With the one term that it may keep. */
const BYTES_PER_ACCUMULATOR = 200;

/** Any aggregate, with one accumulator of terms for each group. */
export class Accumulating implements Aggregator {
  readonly #accumulators: Accumulator[] = [];

  constructor(
    private readonly create: () => Accumulator,
    private readonly argument: BatchExpression,
    private readonly resultIds: IdSource,
    private readonly limits: TableLimits,
  ) {}

  async add(batch: Batch, groups: Uint32Array): Promise<void> {
    this.#accumulate(groups, await this.argument.terms(batch));
  }

  results(start: number, end: number): Promise<Uint32Array> {
    const results = [];
    for (let group = start; group < end; group++) {
      const accumulator = this.#accumulatorOf(group);
      if (accumulator.bytesToKeep) this.limits.deadline.check();
      results.push(accumulator.result());
    }
    return this.resultIds.idsOf(results);
  }

  #accumulate(groups: Uint32Array, terms: ArrayLike<Term | undefined>): void {
    let bytes = 0;
    for (let row = 0; row < groups.length; row++) {
      const term = terms[row];
      const accumulator = this.#accumulatorOf(groups[row]);
      if (term && term.value.length > LONG_TEXT) this.limits.deadline.check();
      if (term && accumulator.bytesToKeep) bytes += accumulator.bytesToKeep(term);
      accumulator.add(term);
    }
    this.limits.held.add(bytes);
  }

  #accumulatorOf(group: number): Accumulator {
    return (this.#accumulators[group] ??= this.#newAccumulator());
  }

  #newAccumulator(): Accumulator {
    this.limits.held.add(BYTES_PER_ACCUMULATOR);
    return this.create();
  }
}
