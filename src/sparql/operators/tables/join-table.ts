import { gather } from '../../../storage/rows/rows.js';
import { type Batch, BATCH_SIZE, columnOf, gatherBatch } from '../../batch.js';
import { partitionByBound, positionsByKey } from '../partition.js';
import { KeyTable, NOT_FOUND, type TableLimits } from './key-table.js';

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

/** The two sides of the latest pairs. They are read before any wait, so all joins can share them. */
const probeRows = new Uint32Array(BATCH_SIZE);
const ownRows = new Uint32Array(BATCH_SIZE);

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
      const size = this.#nextPairs(numbers, progress);
      if (size === 0) return;
      const joined = gatherBatch(probe, probeRows.subarray(0, size));
      for (const [variable, column] of this.rows.columns) {
        if (!this.keys.includes(variable)) joined.columns.set(variable, gather(column, ownRows.subarray(0, size)));
      }
      yield joined;
    }
  }

  /** Finds up to a batch of matching pairs, and says how many. It may stop among the matches of one row. */
  #nextPairs(numbers: Uint32Array, progress: { row: number; matchesDone: number }): number {
    const starts = this.#starts;
    const positions = this.#positions;
    let { row, matchesDone } = progress;
    let size = 0;
    for (; row < numbers.length; row++) {
      const key = numbers[row];
      if (key === NOT_FOUND) continue;
      const start = starts[key] + matchesDone;
      const end = Math.min(starts[key + 1], start + BATCH_SIZE - size);
      for (let match = start; match < end; match++) {
        ownRows[size] = positions[match];
        probeRows[size++] = row;
      }
      matchesDone = end === starts[key + 1] ? 0 : end - starts[key];
      if (end < starts[key + 1]) break;
    }
    progress.row = row;
    progress.matchesDone = matchesDone;
    return size;
  }

  #keyColumns(batch: Batch): Uint32Array[] {
    return this.keys.map((name) => columnOf(batch, name));
  }
}
