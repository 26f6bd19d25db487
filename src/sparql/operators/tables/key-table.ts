import type { Deadline } from '../../../base/deadline.js';
import { Uint32List } from '../../../storage/rows/rows-builder.js';
import type { Holding } from '../../memory-budget.js';

export const NOT_FOUND = 0xffffffff;

const FIRST_SLOT_BITS = 3;
const ROWS_BETWEEN_CHECKS = 2 ** 17;
const CELLS_BETWEEN_CHECKS = 2 ** 20;

/** For a table that may grow large. */
export interface TableLimits {
  readonly held: Holding;
  readonly deadline: Deadline;
}

/** Numbers distinct tuples of ids from 0 up, in order of arrival. Joins, grouping and DISTINCT all rest on it. */
export class KeyTable {
  readonly #keys: Uint32List[];
  /**
   * Open addressing. A slot is two cells: a key's number plus one, or 0, and its hash.
   * The hash of a single id is reversible, so such keys are told apart within the slot.
   */
  #slots = new Int32Array(2 << FIRST_SLOT_BITS);
  /** A hash's top bits choose its slot. */
  #shift = 32 - FIRST_SLOT_BITS;
  #size = 0;

  constructor(
    width: number,
    private readonly limits?: TableLimits,
  ) {
    this.#keys = Array.from({ length: width }, () => new Uint32List());
  }

  get size(): number {
    return this.#size;
  }

  /** The distinct keys, by column. */
  keys(): Uint32Array[] {
    return this.#keys.map((column) => column.toArray());
  }

  /** The number of each row's key. New keys get the next numbers. */
  add(columns: readonly Uint32Array[], size: number): Uint32Array {
    if (size > ROWS_BETWEEN_CHECKS) return this.#addInSlices(columns, size);
    if (columns.length === 1) return this.#addIds(columns[0], size);
    const numbers = hashRows(columns, size);
    for (let row = 0; row < size; row++) {
      const hash = numbers[row] | 0;
      const slot = this.#slotOf(hash, columns, row);
      const slots = this.#slots;
      if (slots[slot] !== 0) {
        numbers[row] = slots[slot] - 1;
        continue;
      }
      for (let index = 0; index < columns.length; index++) this.#keys[index].push(columns[index][row]);
      numbers[row] = this.#occupy(slot, hash);
    }
    return numbers;
  }

  /** Adds the rows, and returns the positions of those whose key had not been seen. */
  addNew(columns: readonly Uint32Array[], size: number): Uint32Array {
    const known = this.size;
    return firstPositions(this.add(columns, size), known, this.size);
  }

  /** The number of each row's key, or `NOT_FOUND`. */
  find(columns: readonly Uint32Array[], size: number): Uint32Array {
    const numbers = hashRows(columns, size);
    const slots = this.#slots;
    // An empty slot gives -1, which the array stores as NOT_FOUND.
    for (let row = 0; row < size; row++) numbers[row] = slots[this.#slotOf(numbers[row] | 0, columns, row)] - 1;
    return numbers;
  }

  /** `add` for keys of one id, which is most of its use. */
  #addIds(ids: Uint32Array, size: number): Uint32Array {
    const numbers = new Uint32Array(size);
    for (let row = 0; row < size; row++) {
      const hash = mix(0, ids[row]);
      const slots = this.#slots;
      let slot = (hash >>> this.#shift) << 1;
      while (slots[slot + 1] !== hash && slots[slot] !== 0) slot = (slot + 2) & (slots.length - 1);
      if (slots[slot] !== 0) {
        numbers[row] = slots[slot] - 1;
        continue;
      }
      this.#keys[0].push(ids[row]);
      numbers[row] = this.#occupy(slot, hash);
    }
    return numbers;
  }

  /** Returns the new key's number. */
  #occupy(slot: number, hash: number): number {
    this.#slots[slot] = ++this.#size;
    this.#slots[slot + 1] = hash;
    if (4 * this.#size > this.#slots.length) this.#grow();
    return this.#size - 1;
  }

  #addInSlices(columns: readonly Uint32Array[], size: number): Uint32Array {
    const numbers = new Uint32Array(size);
    for (let start = 0; start < size; start += ROWS_BETWEEN_CHECKS) {
      this.limits?.deadline.check();
      const end = Math.min(size, start + ROWS_BETWEEN_CHECKS);
      const slices = columns.map((column) => column.subarray(start, end));
      numbers.set(this.add(slices, end - start), start);
    }
    return numbers;
  }

  /** The slot that holds the row's key, or the empty one where it belongs. */
  #slotOf(hash: number, columns: readonly Uint32Array[], row: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let slot = (hash >>> this.#shift) << 1;
    for (; slots[slot] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === hash && (columns.length < 2 || this.#isKey(slots[slot] - 1, columns, row))) break;
    }
    return slot;
  }

  /** Given equal hashes, the last ids are equal if all others are. */
  #isKey(number: number, columns: readonly Uint32Array[], row: number): boolean {
    for (let index = 0; index < columns.length - 1; index++) {
      if (this.#keys[index].get(number) !== columns[index][row]) return false;
    }
    return true;
  }

  /** Slots are in the order of their hashes, so this reads and writes memory in sequence. */
  #grow(): void {
    const old = this.#slots;
    const moreBits = this.#size < 65_536 ? 2 : 1;
    // There is room for a key for every four cells.
    const moreCells = (old.length << moreBits) - old.length;
    this.limits?.held.add(moreCells * (Int32Array.BYTES_PER_ELEMENT + this.#keys.length));
    const slots = new Int32Array(old.length << moreBits);
    const shift = this.#shift - moreBits;
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if ((from & (CELLS_BETWEEN_CHECKS - 1)) === CELLS_BETWEEN_CHECKS - 2) this.limits?.deadline.check();
      if (old[from] === 0) continue;
      let slot = (old[from + 1] >>> shift) << 1;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.#slots = slots;
    this.#shift = shift;
  }
}

/** Where each number from `start` up to `end` first stands among those that `add` has given. */
export function firstPositions(numbers: Uint32Array, start: number, end: number): Uint32Array {
  const positions = new Uint32Array(end - start);
  for (let row = 0, next = start; next < end; row++) {
    if (numbers[row] === next) positions[next++ - start] = row;
  }
  return positions;
}

function hashRows(columns: readonly Uint32Array[], size: number): Uint32Array {
  const hashes = new Uint32Array(size);
  for (const column of columns) {
    for (let row = 0; row < size; row++) hashes[row] = mix(hashes[row], column[row]);
  }
  return hashes;
}

/** Each step can be undone, which `KeyTable` relies on. */
function mix(hash: number, id: number): number {
  const product = Math.imul(hash ^ id, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b);
}
