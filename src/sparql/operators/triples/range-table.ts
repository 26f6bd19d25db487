import type { Deadline } from '../../../base/deadline.js';
import type { Rows } from '../../../storage/rows/rows.js';
import type { Tree } from '../../../storage/tree/tree.js';
import { type AccessPath, hasOnlyQuadTests, passingQuads } from './access-path.js';
import type { Matcher } from './match-reader.js';
import type { Matches } from './matches.js';

export const ABSENT = -1;

/**
 * The quads of a pattern in memory, for look-ups that come in no order. A bitmap says which ids are keys, and the
 * number of bits before a key's own is its place among them. So it needs no hashing, and is built in one pass.
 */
export class RangeTable {
  /** Where the quads of each key begin, and after them where the last end. */
  readonly starts: Uint32Array;
  readonly #firstKey: number;
  /** For every 32 ids, a word of the bitmap and then the number of keys before it. */
  readonly #words: Int32Array;

  private constructor(
    /** The columns that the join does not read are empty. */
    readonly quads: Rows,
    leaves: readonly Uint32Array[],
  ) {
    const firstKey = leaves.at(0)?.[0] ?? 0;
    const lastKey = leaves.at(-1)?.at(-1) ?? 0;
    this.#firstKey = firstKey;
    this.#words = new Int32Array(2 * (((lastKey - firstKey) >>> 5) + 1));
    this.starts = new Uint32Array(quads.size + 1);
    const progress = { rows: 0, keys: 0, lastKey: -1 };
    for (const keys of leaves) this.#addKeys(keys, progress);
    this.starts[progress.keys] = quads.size;
  }

  /** Reads the `size` quads that have the path's constants, and keeps those that pass its `quadTests`. */
  static async read(tree: Tree, path: AccessPath, size: number, deadline: Deadline): Promise<RangeTable> {
    const keyColumn = path.constants.length;
    const isRead = (index: number) =>
      !hasOnlyQuadTests(path) ||
      (index > keyColumn && index < path.prefix.length) ||
      path.outputs.some(({ column }) => column === index);
    const columns = path.order.positions.map((_, index) => new Uint32Array(isRead(index) ? size : 0));
    const leaves: Uint32Array[] = [];
    let offset = 0;
    for await (const quads of tree.scan({ ids: path.constants })) {
      const leaf = passingQuads(quads, path);
      for (const [index, column] of columns.entries()) {
        if (column.length > 0) column.set(leaf.columns[index], offset);
      }
      if (leaf.size > 0) leaves.push(leaf.columns[keyColumn]);
      offset += leaf.size;
      const pause = deadline.pause();
      if (pause) await pause;
    }
    const filled = columns.map((column) => column.subarray(0, offset));
    return new RangeTable({ size: offset, columns: filled, texts: undefined }, leaves);
  }

  /** The key's index in `starts`, or `ABSENT`. */
  placeOf(key: number): number {
    const offset = key - this.#firstKey;
    const index = 2 * (offset >>> 5);
    if (offset < 0 || index >= this.#words.length) return ABSENT;
    // A shift counts modulo 32. This one leaves the key's bit on top, and the earlier ones below it.
    const bits = this.#words[index] << (31 - offset);
    return bits < 0 ? this.#words[index + 1] + bitCount(bits) - 1 : ABSENT;
  }

  #addKeys(column: Uint32Array, progress: { rows: number; keys: number; lastKey: number }): void {
    const words = this.#words;
    let { keys, lastKey } = progress;
    for (let row = 0; row < column.length; row++) {
      if (column[row] === lastKey) continue;
      lastKey = column[row];
      const offset = lastKey - this.#firstKey;
      const index = 2 * (offset >>> 5);
      if (words[index] === 0) words[index + 1] = keys;
      words[index] |= 1 << offset;
      this.starts[keys++] = progress.rows + row;
    }
    progress.rows += column.length;
    progress.keys = keys;
    progress.lastKey = lastKey;
  }
}

function bitCount(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Looks the input rows up in a table, in their own order. */
export class TableMatcher implements Matcher {
  #row = 0;
  /** Where the matches of that row go on, if the last batch ended among them. */
  #resumeAt = 0;

  constructor(
    readonly matches: Matches,
    private readonly table: RangeTable,
    private readonly keys: Uint32Array,
  ) {}

  get done(): boolean {
    return this.#row === this.keys.length;
  }

  fill(): undefined {
    const { matches, table, keys } = this;
    const { quads, starts } = table;
    const hasMoreKeys = matches.path.prefix.length > matches.path.constants.length + 1;
    let resumeAt = this.#resumeAt;
    let row = this.#row;
    for (; row < keys.length; row++) {
      const place = table.placeOf(keys[row]);
      if (place === ABSENT) continue;
      if (hasMoreKeys) matches.narrow(quads, starts[place], starts[place + 1], row);
      const start = hasMoreKeys ? matches.start : starts[place];
      const end = hasMoreKeys ? matches.end : starts[place + 1];
      resumeAt = matches.add(quads, Math.max(start, resumeAt), end, row);
      if (resumeAt < end) break;
      resumeAt = 0;
    }
    this.#row = row;
    this.#resumeAt = resumeAt;
    matches.copyValues(quads);
  }
}
