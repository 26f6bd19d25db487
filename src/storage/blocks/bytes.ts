/** Writing and reading unsigned numbers at seven bits a byte, low bits first. */

/** By the number of leading zero bits. */
const VARINT_SIZES = Uint8Array.from({ length: 33 }, (_, zeros) => Math.max(1, Math.ceil((32 - zeros) / 7)));

export function varintSize(value: number): number {
  return VARINT_SIZES[Math.clz32(value)];
}

/** Takes the low 32 bits of `value` as unsigned, and gives the offset after them. */
export function putVarint(bytes: Uint8Array, offset: number, value: number): number {
  let rest = value | 0;
  for (; (rest & ~0x7f) !== 0; rest = (rest >>> 7) | 0) bytes[offset++] = rest | 0x80;
  bytes[offset] = rest;
  return offset + 1;
}

export class ByteWriter {
  offset = 0;
  constructor(readonly bytes: Uint8Array) {}

  varint(value: number): void {
    this.offset = putVarint(this.bytes, this.offset, value);
  }

  copy(bytes: Uint8Array): void {
    this.bytes.set(bytes, this.offset);
    this.offset += bytes.length;
  }
}

export class ByteReader {
  offset = 0;
  constructor(readonly bytes: Uint8Array) {}

  varint(): number {
    let byte = this.bytes[this.offset++];
    if (byte < 0x80) return byte;
    let value = byte & 0x7f;
    for (let shift = 7; byte >= 0x80; shift += 7) {
      byte = this.bytes[this.offset++];
      value |= (byte & 0x7f) << shift;
    }
    return value >>> 0;
  }
}
