import { ValueColumn } from '../../../rdf/xsd/value-column.js';
import { Uint32List } from '../../../storage/rows/rows-builder.js';
import { gather } from '../../../storage/rows/rows.js';
import { type Batch, gatherBatch } from '../../batch.js';
import { NO_ORDER, orderClassOf } from '../../functions/columns/column-order.js';
import type { BatchExpression } from '../batch-expression.js';
import type { Aggregator } from './aggregator.js';

/** Stands before MIN or MAX of a deterministic expression, and drops the rows whose value has already been beaten. */
export class Contenders implements Aggregator {
  /** For each group, a value that has been passed on. */
  #bars = new ValueColumn(0);

  constructor(
    private readonly direction: 1 | -1,
    private readonly argument: BatchExpression,
    private readonly extreme: Aggregator,
  ) {}

  async add(batch: Batch, groups: Uint32Array, groupCount: number): Promise<void> {
    this.#bars = this.#bars.withRoomFor(groupCount);
    const rows = this.#contendingRows(await this.argument.values(batch), groups);
    if (rows.length > 0) await this.extreme.add(gatherBatch(batch, rows), gather(groups, rows), groupCount);
  }

  results(start: number, end: number): Promise<Uint32Array> {
    return this.extreme.results(start, end);
  }

  #contendingRows({ size, kinds, numbers }: ValueColumn, groups: Uint32Array): Uint32Array {
    const { direction } = this;
    const bars = this.#bars;
    const risen = new Uint32List();
    for (let row = 0; row < size; row++) {
      const group = groups[row];
      const orderClass = orderClassOf(kinds[row], numbers[row]);
      if (orderClass !== NO_ORDER) {
        if (orderClass === bars.kinds[group] && direction * numbers[row] >= direction * bars.numbers[group]) continue;
        bars.set(group, orderClass, numbers[row]);
      }
      risen.push(row);
    }
    const isBeaten = (row: number) =>
      orderClassOf(kinds[row], numbers[row]) === bars.kinds[groups[row]] &&
      direction * numbers[row] > direction * bars.numbers[groups[row]];
    return risen.toArray().filter((row) => !isBeaten(row));
  }
}
