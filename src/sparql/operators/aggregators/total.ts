import type { Numeric } from '../../../rdf/xsd/numeric.js';
import { DOUBLE, INTEGER, NO_VALUE, OTHER, ValueColumn } from '../../../rdf/xsd/value-column.js';
import { numericOf } from '../../../rdf/xsd/value.js';
import { Uint32List } from '../../../storage/rows/rows-builder.js';
import type { Batch } from '../../batch.js';
import { addToSum, sumResult } from '../../functions/aggregates.js';
import { calculate } from '../../functions/columns/column-arithmetic.js';
import type { IdSource } from '../../query-terms.js';
import type { BatchExpression } from '../batch-expression.js';
import { type Aggregator, withRoomFor } from './aggregator.js';

/** SUM and AVG of a deterministic expression. A sum stays in a value column until it outgrows a double. */
export class Total implements Aggregator {
  #sums = new ValueColumn(0);
  #counts: Float64Array = new Float64Array(0);
  /** For the groups whose sum is `OTHER`. */
  readonly #largeSums: (Numeric | undefined)[] = [];

  constructor(
    private readonly name: 'sum' | 'avg',
    private readonly argument: BatchExpression,
    private readonly resultIds: IdSource,
  ) {}

  async add(batch: Batch, groups: Uint32Array, groupCount: number): Promise<void> {
    this.#makeRoom(groupCount);
    const open = this.#addValues(await this.argument.values(batch), groups);
    if (open.length === 0) return;
    const terms = await this.argument.termsAt(batch, open);
    for (let index = 0; index < open.length; index++) {
      const group = groups[open[index]];
      this.#largeSums[group] = addToSum(this.#largeSums[group], numericOf(terms[index]));
    }
  }

  results(start: number, end: number): Promise<Uint32Array> {
    this.#makeRoom(end);
    const results = [];
    for (let group = start; group < end; group++) {
      results.push(sumResult(this.name, this.#sumOf(group), this.#counts[group]));
    }
    return this.resultIds.idsOf(results);
  }

  /** Returns the rows that must be added as terms. */
  #addValues(values: ValueColumn, groups: Uint32Array): Uint32Array {
    const [sums, counts] = [this.#sums, this.#counts];
    const open = new Uint32List();
    for (let row = 0; row < groups.length; row++) {
      const group = groups[row];
      counts[group]++;
      if (calculate('+', sums, group, values, row)) continue;
      this.#largeSums[group] = this.#sumOf(group);
      sums.kinds[group] = OTHER;
      open.push(row);
    }
    return open.toArray();
  }

  #sumOf(group: number): Numeric | undefined {
    const kind = this.#sums.kinds[group];
    if (kind === NO_VALUE) return undefined;
    return kind >= DOUBLE ? this.#sums.numericAt(group) : this.#largeSums[group];
  }

  #makeRoom(groupCount: number): void {
    const { size } = this.#sums;
    this.#sums = this.#sums.withRoomFor(groupCount);
    this.#sums.kinds.fill(INTEGER, size);
    this.#counts = withRoomFor(this.#counts, groupCount);
  }
}
