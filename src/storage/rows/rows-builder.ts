import { copyRange, type Layout, type Rows } from './rows.js';

/** A list of unsigned 32-bit numbers that grows as needed. */
export class Uint32List {
  #values: Uint32Array;
  length = 0;

  // V8 keeps arrays of up to 64 bytes on its own heap, where they are far cheaper to make.
  constructor(capacity = 16) {
    this.#values = new Uint32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.#values.length) this.#grow(this.length + 1);
    this.#values[this.length++] = value;
  }

  pushRange(source: Uint32Array, start: number, end: number): void {
    if (this.length + end - start > this.#values.length) this.#grow(this.length + end - start);
    this.length = copyRange(source, start, end, this.#values, this.length);
  }

  get(index: number): number {
    return this.#values[index];
  }

  set(index: number, value: number): void {
    this.#values[index] = value;
  }

  /** A view, not a copy. */
  toArray(): Uint32Array {
    return this.length === this.#values.length ? this.#values : this.#values.subarray(0, this.length);
  }

  #grow(needed: number): void {
    const grown = new Uint32Array(Math.max(needed, 256, this.#values.length * 2));
    grown.set(this.#values);
    this.#values = grown;
  }
}

export class RowsBuilder {
  readonly #columns: Uint32List[];
  readonly #texts: string[] | undefined;
  size = 0;

  constructor(layout: Layout, capacity?: number) {
    const width = layout.keyColumns + (layout.valueColumns ?? 0);
    this.#columns = Array.from({ length: width }, () => new Uint32List(capacity));
    this.#texts = layout.text && [];
  }

  push(values: readonly number[], text = ''): void {
    for (let index = 0; index < this.#columns.length; index++) this.#columns[index].push(values[index]);
    this.#texts?.push(text);
    this.size++;
  }

  /** Copies as many columns as this builder has; `rows` may have more. */
  pushRange(rows: Rows, start: number, end: number): void {
    for (let index = 0; index < this.#columns.length; index++) {
      this.#columns[index].pushRange(rows.columns[index], start, end);
    }
    if (this.#texts && rows.texts) {
      for (let row = start; row < end; row++) this.#texts.push(rows.texts[row]);
    }
    this.size += end - start;
  }

  build(): Rows {
    return { size: this.size, columns: this.#columns.map((column) => column.toArray()), texts: this.#texts };
  }
}
