/** The three checksums of HDT. Each follows the bytes that it covers, low byte first. */

export interface Checksum {
  readonly byteLength: number;
  /** @param earlier The checksum of the bytes before these. */
  of(bytes: Uint8Array, earlier?: number): number;
}

export const CRC8: Checksum = {
  byteLength: 1,
  of(bytes, earlier = 0) {
    let crc = earlier;
    for (const byte of bytes) {
      crc ^= byte;
      for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 0x07 : 0)) & 0xff;
    }
    return crc;
  },
};

export const CRC16 = lowBitFirst(2, 0xa001, 0);

/** Castagnoli's, not that of zlib. */
export const CRC32C = lowBitFirst(4, 0x82f63b78, ~0);

function lowBitFirst(byteLength: number, polynomial: number, inversion: number): Checksum {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? polynomial : 0);
    return crc;
  });
  return {
    byteLength,
    of(bytes, earlier = 0) {
      let crc = earlier ^ inversion;
      for (let offset = 0; offset < bytes.length; offset++) crc = table[(crc ^ bytes[offset]) & 0xff] ^ (crc >>> 8);
      return (crc ^ inversion) >>> 0;
    },
  };
}

export function checksumBytes({ byteLength }: Checksum, value: number): Uint8Array {
  return Uint8Array.from({ length: byteLength }, (_, index) => value >>> (8 * index));
}
