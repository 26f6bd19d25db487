/** The strings of a dictionary that is being written, as UTF-8 outside the heap. */
import { DataError } from '../../base/errors.js';

const MOST_BYTES = 2 ** 32 - 1;
const MOST_BYTES_PER_UNIT = 3;
/** Below this, comparing is quicker than counting. */
const SMALLEST_BUCKETED = 24;
const STRINGS_BETWEEN_PAUSES = 65_536;

const encoder = new TextEncoder();

/** How long work shares its thread and its memory. Both may throw. */
export interface WorkControl {
  pause(): Promise<void> | undefined;
  /** Is told of memory before it is taken. */
  charge(bytes: number): void;
}

/** Numbers strings from 0. Each ends in a zero byte, which none may contain. */
export class StringPool {
  bytes = new Uint8Array(0);
  /** Where each string starts, and then where the next one would. */
  readonly starts: Uint32Array;
  #size = 0;

  constructor(
    capacity: number,
    private readonly control: WorkControl,
  ) {
    control.charge(4 * capacity);
    this.starts = new Uint32Array(capacity + 1);
  }

  add(text: string): void {
    const start = this.starts[this.#size];
    this.#reserve(start + text.length * MOST_BYTES_PER_UNIT + 1);
    const { written } = encoder.encodeInto(text, this.bytes.subarray(start));
    this.starts[++this.#size] = start + written + 1;
  }

  /** How many bytes two strings start with alike, up to `most`. The first `known` are not compared. */
  commonLength(left: number, right: number, known = 0, most = Infinity): number {
    const { bytes, starts } = this;
    const leftStart = starts[left];
    const rightStart = starts[right];
    const end = Math.min(most, starts[left + 1] - leftStart - 1);
    let length = known;
    while (length < end && bytes[leftStart + length] === bytes[rightStart + length]) length++;
    return length;
  }

  /** The numbers in the order of the strings' bytes, by a radix sort from the left. The strings must be distinct. */
  async sorted(): Promise<Uint32Array> {
    this.control.charge(9 * this.#size);
    const order = new Uint32Array(this.#size).map((_, index) => index);
    const scratch = { order: new Uint32Array(order.length), digits: new Uint8Array(order.length) };
    const unsorted: { range: Uint32Array; depth: number }[] = [{ range: order, depth: 0 }];
    for (let next = unsorted.pop(), work = 0; next; next = unsorted.pop()) {
      const { range } = next;
      if (range.length < SMALLEST_BUCKETED) this.#sortByInsertion(range, next.depth);
      else {
        const depth = this.#commonLengthOfAll(range, next.depth);
        for (const bucket of this.#distribute(range, depth, scratch))
          unsorted.push({ range: bucket, depth: depth + 1 });
      }
      work += range.length;
      if (work < STRINGS_BETWEEN_PAUSES) continue;
      work = 0;
      await this.control.pause();
    }
    return order;
  }

  /** IRIs start alike for long, which would take a pass for each byte. */
  #commonLengthOfAll(range: Uint32Array, known: number): number {
    let length = Infinity;
    for (let index = 1; index < range.length && length > known; index++) {
      length = this.commonLength(range[0], range[index], known, length);
    }
    return length;
  }

  /** Orders the range by the byte at `depth`, and gives the runs that are still to be sorted. */
  #distribute(range: Uint32Array, depth: number, scratch: { order: Uint32Array; digits: Uint8Array }): Uint32Array[] {
    const { bytes, starts } = this;
    const { order, digits } = scratch;
    const offsets = new Uint32Array(257);
    for (let index = 0; index < range.length; index++) {
      digits[index] = bytes[starts[range[index]] + depth];
      offsets[digits[index] + 1]++;
    }
    const buckets: Uint32Array[] = [];
    for (let digit = 0; digit < 256; digit++) {
      const size = offsets[digit + 1];
      offsets[digit + 1] += offsets[digit];
      if (digit > 0 && size > 1) buckets.push(range.subarray(offsets[digit], offsets[digit + 1]));
    }
    for (let index = 0; index < range.length; index++) order[offsets[digits[index]]++] = range[index];
    range.set(order.subarray(0, range.length));
    return buckets;
  }

  #sortByInsertion(range: Uint32Array, known: number): void {
    for (let index = 1; index < range.length; index++) {
      const moved = range[index];
      let place = index;
      for (; place > 0 && this.#isBefore(moved, range[place - 1], known); place--) range[place] = range[place - 1];
      range[place] = moved;
    }
  }

  #isBefore(left: number, right: number, known: number): boolean {
    const length = this.commonLength(left, right, known);
    return this.bytes[this.starts[left] + length] < this.bytes[this.starts[right] + length];
  }

  #reserve(length: number): void {
    if (length <= this.bytes.length) return;
    if (length > MOST_BYTES) throw new DataError('HDT cannot be written with over 4 GiB of terms; ask for N-Triples');
    const capacity = Math.min(MOST_BYTES, Math.ceil(1.5 * length));
    this.control.charge(capacity - this.bytes.length);
    const bytes = new Uint8Array(capacity);
    bytes.set(this.bytes);
    this.bytes = bytes;
  }
}
