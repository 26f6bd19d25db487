/** Encodes a slightly changed column by copying most of its old bytes. The result is just what `writeColumn` gives. */
import type { ByteReader, ByteWriter } from './bytes.js';
import { FEWEST_REPEATS, REPEAT, writeColumn } from './column-codec.js';

/** Old rows that a change has left as they were. They now lie `shift` rows further on. */
export interface KeptRows {
  readonly start: number;
  readonly end: number;
  readonly shift: number;
}

/** A place between two tokens, but not before a repeat mark. */
interface Boundary {
  readonly row: number;
  readonly offset: number;
}

/** `old` must stand at the old column, which has `oldSize` rows, and ends up after it. */
export function spliceColumn(
  writer: ByteWriter,
  column: Uint32Array,
  old: ByteReader,
  oldSize: number,
  kept: readonly KeptRows[],
): void {
  const walker = new TokenWalker(old, oldSize);
  let written = 0;
  for (const { start, end, shift } of kept) {
    // Near a change, the differences are new or may join a run.
    const from = walker.skipTo(Math.min(start + 1 + FEWEST_REPEATS, end));
    const lastRow = end - FEWEST_REPEATS;
    if (from.row >= lastRow) continue;
    const reached = walker.skipTo(lastRow);
    const to = reached.row === lastRow ? reached : walker.startOfLastRun();
    if (to.row === from.row) continue;
    writeColumn(writer, column, written, from.row + shift);
    writer.copy(old.bytes.subarray(from.offset, to.offset));
    written = to.row + shift;
  }
  writeColumn(writer, column, written);
  walker.skipTo(oldSize);
}

/** Counts the rows in a column's bytes without working out their values. */
class TokenWalker {
  #row = 0;
  #lastMark: Boundary = { row: 0, offset: 0 };

  constructor(
    private readonly reader: ByteReader,
    private readonly size: number,
  ) {}

  /** Goes on to the first boundary that is not before this row. */
  skipTo(row: number): Boundary {
    const { reader } = this;
    while (this.#row < row || this.#isAtMark()) {
      if (reader.bytes[reader.offset] === REPEAT) this.#skipMark();
      else this.#skipDifferences(row);
    }
    return { row: this.#row, offset: reader.offset };
  }

  /** The boundary before the difference that the latest mark repeats. */
  startOfLastRun(): Boundary {
    const { bytes } = this.reader;
    let offset = this.#lastMark.offset - 1;
    const isOverflowing = bytes[offset] === 0;
    if (isOverflowing) offset--;
    else while (bytes[offset - 1] >= 0x80) offset--;
    return { row: this.#lastMark.row - 1, offset };
  }

  #isAtMark(): boolean {
    const { bytes, offset } = this.reader;
    return this.#row < this.size && bytes[offset] === REPEAT && bytes[offset + 1] !== 0;
  }

  /** With no repeats, it stands for the overflowing difference. */
  #skipMark(): void {
    this.#lastMark = { row: this.#row, offset: this.reader.offset++ };
    this.#row += this.reader.varint() || 1;
  }

  /** Each token ends in a byte without the top bit. Adding that up takes no branch that is hard to predict. */
  #skipDifferences(lastRow: number): void {
    const { bytes } = this.reader;
    let offset = this.reader.offset;
    let row = this.#row;
    for (; row < lastRow && bytes[offset] !== REPEAT; offset++) row += (bytes[offset] >> 7) ^ 1;
    this.reader.offset = offset;
    this.#row = row;
  }
}
