/** Writing and reading unsigned numbers at seven bits a byte, low bits first. */

export function varintSize(value: number): number {
  return value < 0x80 ? 1 : ((38 - Math.clz32(value)) / 7) | 0;
}

export class ByteWriter {
  offset = 0;
  constructor(readonly bytes: Uint8Array) {}

  varint(value: number): void {
    while (value >= 0x80) {
      this.bytes[this.offset++] = (value & 0x7f) | 0x80;
      value >>>= 7;
    }
    this.bytes[this.offset++] = value;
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
