import { KeyTable, type TableLimits } from './key-table.js';

/** A bitmap takes over once it has no more than this many bits for each id, a few times the size of a table. */
const MOST_BITS_PER_ID = 1024;
const FEWEST_IDS_FOR_BITMAP = 128;

/** Tells which rows are new. Many single ids go into a bitmap, which needs no hashing and stays in the processor's cache. */
export class SeenRows {
  /** All rows, or once there is a bitmap, the ids beyond its end. */
  #table: KeyTable;
  #bitmap: Int32Array | undefined;

  constructor(
    private readonly width: number,
    /** Ids from here on, such as those of the query, are possible but slower. */
    private readonly idCount: number,
    private readonly limits: TableLimits,
  ) {
    this.#table = new KeyTable(width, limits);
  }

  /** Adds the rows, and returns the positions of those that had not been seen. */
  addNew(columns: readonly Uint32Array[], size: number): Uint32Array {
    if (!this.#bitmap && this.#isBitmapWorthIt(this.#table.size + size)) this.#beginBitmap();
    return this.#bitmap ? this.#addIds(this.#bitmap, columns[0]) : this.#table.addNew(columns, size);
  }

  #isBitmapWorthIt(rows: number): boolean {
    return this.width === 1 && rows >= FEWEST_IDS_FOR_BITMAP && rows * MOST_BITS_PER_ID >= this.idCount;
  }

  #beginBitmap(): void {
    const [known] = this.#table.keys();
    this.#bitmap = new Int32Array((this.idCount >>> 5) + 1);
    this.limits.held.add(this.#bitmap.byteLength);
    this.#table = new KeyTable(1, this.limits);
    this.#addIds(this.#bitmap, known);
  }

  #addIds(bitmap: Int32Array, ids: Uint32Array): Uint32Array {
    const positions = new Uint32Array(ids.length);
    const beyond: number[] = [];
    let count = 0;
    for (let row = 0; row < ids.length; row++) {
      const index = ids[row] >>> 5;
      if (index >= bitmap.length) {
        beyond.push(row);
        continue;
      }
      // Always written and not always kept, since a branch would be mispredicted. A shift counts modulo 32.
      positions[count] = row;
      count += ~(bitmap[index] >> ids[row]) & 1;
      bitmap[index] |= 1 << ids[row];
    }
    if (beyond.length === 0) return positions.subarray(0, count);

    const others = Uint32Array.from(beyond, (row) => ids[row]);
    for (const position of this.#table.addNew([others], others.length)) positions[count++] = beyond[position];
    return positions.subarray(0, count).sort();
  }
}
