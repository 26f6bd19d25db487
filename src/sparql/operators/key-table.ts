import { Uint32List } from '../../storage/rows-builder.js';

export const NOT_FOUND = 0xffffffff;

/** Numbers distinct tuples of ids from 0 up, in order of arrival. Joins, grouping and DISTINCT all rest on it. */
export class KeyTable {
  readonly #keys: Uint32List[];
  /** Open addressing. A slot holds a key's number plus one, or 0. */
  #slots = new Uint32Array(16);
  readonly #hashes = new Uint32List();

  constructor(width: number) {
    this.#keys = Array.from({ length: width }, () => new Uint32List());
  }

  get size(): number {
    return this.#hashes.length;
  }

  /** The distinct keys, by column. */
  keys(): Uint32Array[] {
    return this.#keys.map((column) => column.toArray());
  }

  /** The number of each row's key. New keys get the next numbers. */
  add(columns: readonly Uint32Array[], size: number): Uint32Array {
    const numbers = hashRows(columns, size);
    for (let row = 0; row < size; row++) {
      const hash = numbers[row];
      const slot = this.#slotOf(hash, columns, row);
      if (this.#slots[slot] !== 0) {
        numbers[row] = this.#slots[slot] - 1;
        continue;
      }
      numbers[row] = this.size;
      for (let index = 0; index < columns.length; index++) this.#keys[index].push(columns[index][row]);
      this.#hashes.push(hash);
      this.#slots[slot] = this.size;
      if (2 * this.size > this.#slots.length) this.#grow();
    }
    return numbers;
  }

  /** Adds the rows, and returns the positions of those whose key had not been seen. */
  addNew(columns: readonly Uint32Array[], size: number): Uint32Array {
    let next = this.size;
    const numbers = this.add(columns, size);
    const positions = new Uint32Array(this.size - next);
    for (let row = 0, count = 0; count < positions.length; row++) {
      if (numbers[row] !== next) continue;
      positions[count++] = row;
      next++;
    }
    return positions;
  }

  /** The number of each row's key, or `NOT_FOUND`. */
  find(columns: readonly Uint32Array[], size: number): Uint32Array {
    const numbers = hashRows(columns, size);
    // An empty slot gives -1, which the array stores as NOT_FOUND.
    for (let row = 0; row < size; row++) numbers[row] = this.#slots[this.#slotOf(numbers[row], columns, row)] - 1;
    return numbers;
  }

  /** The slot that holds the row's key, or the empty one where it belongs. */
  #slotOf(hash: number, columns: readonly Uint32Array[], row: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let slot = hash & mask;
    while (slots[slot] !== 0 && !this.#isKey(slots[slot] - 1, columns, row)) slot = (slot + 1) & mask;
    return slot;
  }

  #isKey(number: number, columns: readonly Uint32Array[], row: number): boolean {
    for (let index = 0; index < columns.length; index++) {
      if (this.#keys[index].get(number) !== columns[index][row]) return false;
    }
    return true;
  }

  #grow(): void {
    const slots = new Uint32Array(this.#slots.length * (this.size < 65_536 ? 4 : 2));
    const mask = slots.length - 1;
    for (let number = 0; number < this.size; number++) {
      let slot = this.#hashes.get(number) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = number + 1;
    }
    this.#slots = slots;
  }
}

/** Hashes have 30 bits, so that V8 keeps them as small integers. */
function hashRows(columns: readonly Uint32Array[], size: number): Uint32Array {
  const hashes = new Uint32Array(size);
  for (const column of columns) {
    for (let row = 0; row < size; row++) {
      const product = Math.imul(Math.imul(hashes[row], 0x85ebca6b) ^ column[row], 0x9e3779b1);
      hashes[row] = (product ^ (product >>> 15)) & 0x3fffffff;
    }
  }
  return hashes;
}
