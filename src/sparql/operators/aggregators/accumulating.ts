import type { Term } from '../../../rdf/terms.js';
import type { Batch } from '../../batch.js';
import type { Accumulator } from '../../functions/aggregates.js';
import type { IdSource } from '../../query-terms.js';
import type { BatchExpression } from '../batch-expression.js';
import type { Aggregator } from './aggregator.js';

/** Any aggregate, with one accumulator of terms for each group. */
export class Accumulating implements Aggregator {
  readonly #accumulators: Accumulator[] = [];

  constructor(
    private readonly create: () => Accumulator,
    private readonly argument: BatchExpression,
    private readonly resultIds: IdSource,
  ) {}

  async add(batch: Batch, groups: Uint32Array): Promise<void> {
    this.#accumulate(groups, await this.argument.terms(batch));
  }

  results(start: number, end: number): Promise<Uint32Array> {
    const results = [];
    for (let group = start; group < end; group++) results.push(this.#accumulatorOf(group).result());
    return this.resultIds.idsOf(results);
  }

  #accumulate(groups: Uint32Array, terms: ArrayLike<Term | undefined>): void {
    for (let row = 0; row < groups.length; row++) this.#accumulatorOf(groups[row]).add(terms[row]);
  }

  #accumulatorOf(group: number): Accumulator {
    return (this.#accumulators[group] ??= this.create());
  }
}
