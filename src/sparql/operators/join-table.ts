import { gather } from '../../storage/rows.js';
import { Uint32List } from '../../storage/rows-builder.js';
import { type Batch, BATCH_SIZE, columnOf, gatherBatch } from '../batch.js';
import { KeyTable, NOT_FOUND, type TableLimits } from './key-table.js';
import { partitionByBound, positionsByKey } from './partition.js';

/** A row's key number, its position, and where its key starts. */
const INDEX_BYTES_PER_ROW = 12;

/**
 * One side of a hash join. An unbound variable joins with anything, so both sides are split by which of the shared
 * variables they bind, and each pair of parts is joined on the variables that both do.
 */
export class JoinTable {
  readonly #parts: { rows: Batch; indexes: Map<string, HashIndex> }[];

  constructor(
    rows: Batch,
    private readonly shared: readonly string[],
    private readonly limits?: TableLimits,
    private readonly overlap?: readonly string[],
  ) {
    this.#parts =
      rows.size === 0 ? [] : partitionByBound(rows, shared).map((part) => ({ rows: part, indexes: new Map() }));
  }

  get isEmpty(): boolean {
    return this.#parts.length === 0;
  }

  *join(batch: Batch): Generator<Batch> {
    for (const probe of partitionByBound(batch, this.shared)) {
      for (const { rows, indexes } of this.#parts) {
        const keys = this.shared.filter((name) => probe.columns.has(name) && rows.columns.has(name));
        if (this.overlap && !this.overlap.some((name) => keys.includes(name))) continue;
        const index = indexes.get(keys.join(' ')) ?? new HashIndex(rows, keys, this.limits);
        indexes.set(keys.join(' '), index);
        yield* index.join(probe);
      }
    }
  }
}

class HashIndex {
  readonly #table: KeyTable;
  readonly #starts: Uint32Array;
  readonly #positions: Uint32Array;

  constructor(
    private readonly rows: Batch,
    private readonly keys: readonly string[],
    limits: TableLimits | undefined,
  ) {
    limits?.held.add(rows.size * INDEX_BYTES_PER_ROW);
    this.#table = new KeyTable(keys.length, limits);
    const numbers = this.#table.add(this.#keyColumns(rows), rows.size);
    ({ starts: this.#starts, positions: this.#positions } = positionsByKey(numbers, this.#table.size));
  }

  *join(probe: Batch): Generator<Batch> {
    const numbers = this.#table.find(this.#keyColumns(probe), probe.size);
    const progress = { row: 0, matchesDone: 0 };
    while (progress.row < probe.size) {
      const { probeRows, ownRows } = this.#nextPairs(numbers, progress);
      if (probeRows.length === 0) return;
      const joined = gatherBatch(probe, probeRows);
      for (const [variable, column] of this.rows.columns) {
        if (!this.keys.includes(variable)) joined.columns.set(variable, gather(column, ownRows));
      }
      yield joined;
    }
  }

  /** Up to a batch of matching pairs. It may stop among the matches of one row. */
  #nextPairs(
    numbers: Uint32Array,
    progress: { row: number; matchesDone: number },
  ): { probeRows: Uint32Array; ownRows: Uint32Array } {
    const [probeRows, ownRows] = [new Uint32List(), new Uint32List()];
    for (; progress.row < numbers.length; progress.row++) {
      const key = numbers[progress.row];
      if (key === NOT_FOUND) continue;
      const start = this.#starts[key] + progress.matchesDone;
      const end = Math.min(this.#starts[key + 1], start + BATCH_SIZE - ownRows.length);
      ownRows.pushRange(this.#positions, start, end);
      for (let match = start; match < end; match++) probeRows.push(progress.row);
      progress.matchesDone = end === this.#starts[key + 1] ? 0 : end - this.#starts[key];
      if (end < this.#starts[key + 1]) break;
    }
    return { probeRows: probeRows.toArray(), ownRows: ownRows.toArray() };
  }

  #keyColumns(batch: Batch): Uint32Array[] {
    return this.keys.map((name) => columnOf(batch, name));
  }
}
