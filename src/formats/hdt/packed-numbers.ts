/** The body of a log array or a bitmap: numbers of one width, lowest bit first, across the borders of bytes. */

export function packedLength(count: number, width: number): number {
  return Math.ceil((count * width) / 8);
}

export function widthFor(greatest: number): number {
  return greatest === 0 ? 0 : greatest.toString(2).length;
}

/** Exact up to 2^53. Anything greater is no valid id or offset, and stays too great. */
export function unpack(bytes: Uint8Array, width: number, count: number): Float64Array {
  const values = new Float64Array(count);
  for (let index = 0, bit = 0; index < count; index++) {
    let value = 0;
    for (let missing = width, scale = 1; missing > 0;) {
      const taken = Math.min(missing, 8 - (bit & 7));
      value += ((bytes[bit >>> 3] >>> (bit & 7)) & ((1 << taken) - 1)) * scale;
      scale *= 1 << taken;
      missing -= taken;
      bit += taken;
    }
    values[index] = value;
  }
  return values;
}

/** Takes numbers below 2^32. */
export class NumberPacker {
  count = 0;
  readonly #bytes: Uint8Array;
  #offset = 0;
  #bit = 0;

  constructor(
    readonly width: number,
    capacity: number,
  ) {
    this.#bytes = new Uint8Array(packedLength(capacity, width));
  }

  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, packedLength(this.count, this.width));
  }

  push(value: number): void {
    for (let rest = value, offset = this.#offset, shift = this.#bit; rest !== 0; shift = 0) {
      this.#bytes[offset++] |= rest << shift;
      rest >>>= 8 - shift;
    }
    const end = this.#bit + this.width;
    this.#offset += end >>> 3;
    this.#bit = end & 7;
    this.count++;
  }
}
