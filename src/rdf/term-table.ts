import { termFromKey, termKey } from './term-key.js';
import type { Term } from './terms.js';

const MOST_BYTES_PER_UNIT = 3;
/** Keys are decoded this many bytes at a time, so that one wide character doubles the memory of few others. */
const BYTES_PER_DECODING = 64 * 1024;
const MULTIPLIER = 0x9e3779b1;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/**
 * Numbers distinct terms from 1, in order of arrival. It holds each `termKey` as UTF-8 outside the heap, so a reader
 * can look a term up in the bytes of its input, and millions of terms give the garbage collector no work.
 */
export class TermTable {
  size = 0;
  /** The keys, end to end. One that has to be put together is written after the last, and stays if it is new. */
  #bytes = new Uint8Array(1024);
  #view = new DataView(this.#bytes.buffer);
  /** Where the key of each number ends. */
  #ends = new Int32Array(16);
  /** Pairs of a hash and a number, probed in sequence. */
  #slots = new Int32Array(64);

  get byteLength(): number {
    return this.#ends[this.size];
  }

  numberOf(term: Term): number {
    const key = termKey(term);
    const start = this.#reserve(key.length * MOST_BYTES_PER_UNIT);
    const { written } = encoder.encodeInto(key, this.#bytes.subarray(start));
    return this.numberOfKey(this.#view, start, start + written);
  }

  /** The key must be well-formed UTF-8. */
  numberOfKey(source: DataView, start: number, end: number): number {
    const hash = hashOf(source, start, end);
    const slots = this.#slots;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && this.hasKey(slots[slot + 1], source, start, end)) return slots[slot + 1];
    }
    slots[slot] = hash;
    slots[slot + 1] = this.#append(source, start, end);
    if (4 * this.size > slots.length) this.#growSlots();
    return this.size;
  }

  /** Like `numberOfKey`, for a key that is `mark` and then the source's bytes. */
  numberOfMarked(mark: DataView, source: DataView, start: number, end: number): number {
    const length = mark.byteLength + end - start;
    const offset = this.#reserve(length);
    copyBytes(mark, 0, mark.byteLength, this.#view, offset);
    copyBytes(source, start, end, this.#view, offset + mark.byteLength);
    return this.numberOfKey(this.#view, offset, offset + length);
  }

  /** In bytes. */
  keyLength(number: number): number {
    return this.#ends[number] - this.#ends[number - 1];
  }

  hasKey(number: number, source: DataView, start: number, end: number): boolean {
    const ownStart = this.#ends[number - 1];
    return this.#ends[number] - ownStart === end - start && areEqual(source, start, end, this.#view, ownStart);
  }

  term(number: number): Term {
    return termFromKey(this.key(number));
  }

  key(number: number): string {
    return decoder.decode(this.#bytes.subarray(this.#ends[number - 1], this.#ends[number]));
  }

  /** The keys of the numbers from `start + 1` to `end`. */
  keys(start = 0, end = this.size): string[] {
    const ends = this.#ends;
    const keys = new Array<string>(end - start);
    for (let first = start, last = start + 1; first < end; first = last++) {
      while (last < end && ends[last + 1] - ends[first] <= BYTES_PER_DECODING) last++;
      const text = decoder.decode(this.#bytes.subarray(ends[first], ends[last]));
      const isAscii = text.length === ends[last] - ends[first];
      for (let index = first, offset = 0; index < last; index++) {
        const length = isAscii ? ends[index + 1] - ends[index] : unitsIn(this.#bytes, ends[index], ends[index + 1]);
        keys[index - start] = text.slice(offset, offset + length);
        offset += length;
      }
    }
    return keys;
  }

  #append(source: DataView, start: number, end: number): number {
    const isInPlace = source === this.#view;
    const offset = this.#reserve(end - start);
    if (!isInPlace) copyBytes(source, start, end, this.#view, offset);
    if (++this.size === this.#ends.length) {
      const ends = new Int32Array(2 * this.size);
      ends.set(this.#ends);
      this.#ends = ends;
    }
    this.#ends[this.size] = offset + end - start;
    return this.size;
  }

  /** Makes room after the last key, and says where that is. */
  #reserve(length: number): number {
    const used = this.byteLength;
    if (used + length > this.#bytes.length) {
      const bytes = new Uint8Array(Math.max(used + length, 2 * this.#bytes.length));
      bytes.set(this.#bytes.subarray(0, used));
      this.#bytes = bytes;
      this.#view = new DataView(bytes.buffer);
    }
    return used;
  }

  #growSlots(): void {
    const old = this.#slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let oldSlot = 0; oldSlot < old.length; oldSlot += 2) {
      if (old[oldSlot + 1] === 0) continue;
      let slot = old[oldSlot] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[oldSlot];
      slots[slot + 1] = old[oldSlot + 1];
    }
    this.#slots = slots;
  }
}

// These take four bytes at a time. The last word overlaps the one before it, which saves a loop over the rest.

function hashOf(view: DataView, start: number, end: number): number {
  let hash = end - start;
  if (end - start < 4) {
    for (let offset = start; offset < end; offset++) hash = (hash << 8) | view.getUint8(offset);
  } else {
    for (let offset = start; offset < end - 4; offset += 4) hash = mix(hash, view.getInt32(offset, true));
    hash = mix(hash, view.getInt32(end - 4, true));
  }
  return mix(hash, 0);
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, MULTIPLIER);
  return product ^ (product >>> 15);
}

/** It starts at the end, where keys that are alike mostly differ. */
function areEqual(left: DataView, start: number, end: number, right: DataView, rightStart: number): boolean {
  const shift = rightStart - start;
  let offset = end;
  for (; offset - 4 >= start; offset -= 4) {
    if (left.getInt32(offset - 4, true) !== right.getInt32(offset - 4 + shift, true)) return false;
  }
  if (end - start >= 4) return left.getInt32(start, true) === right.getInt32(rightStart, true);
  for (; offset > start; offset--) {
    if (left.getUint8(offset - 1) !== right.getUint8(offset - 1 + shift)) return false;
  }
  return true;
}

function copyBytes(source: DataView, start: number, end: number, target: DataView, targetStart: number): void {
  const shift = targetStart - start;
  let offset = start;
  for (; offset + 4 <= end; offset += 4) target.setInt32(offset + shift, source.getInt32(offset, true), true);
  for (; offset < end; offset++) target.setUint8(offset + shift, source.getUint8(offset));
}

/** The UTF-16 code units that this UTF-8 decodes to. */
function unitsIn(bytes: Uint8Array, start: number, end: number): number {
  let units = 0;
  for (let offset = start; offset < end; offset++) {
    const byte = bytes[offset];
    if (byte >= 0xf0) units += 2;
    else if (byte < 0x80 || byte >= 0xc0) units++;
  }
  return units;
}
