import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { concatBytes, sliceBytes } from '../../base/bytes.js';
import { DataError } from '../../base/errors.js';
import { cutShort, damaged } from './compression-errors.js';

const BLOCK_UNIT = 100_000;
/** The decoder cannot wait for input, so it starts a block only with this much at hand: 20 bits for every symbol. */
const MAX_COMPRESSED_BLOCK = 2_300_000;
const PIECE_LENGTH = 64 * 1024;

/**
 * Drives the library's block decoder, since its stream needs Node and has no back-pressure. That is an inner file, so
 * package.json names an exact version. Reads joined streams.
 */
export async function* bunzip2(compressed: AsyncIterable<Uint8Array>, file?: string): AsyncGenerator<Uint8Array> {
  const decoder = new BlockDecoder(file);
  for await (const chunk of compressed) {
    decoder.supply(chunk);
    while (decoder.available >= MAX_COMPRESSED_BLOCK) yield* decoder.next();
  }
  while (decoder.available > 0 || decoder.isInsideStream) yield* decoder.next();
}

class BlockDecoder {
  #bytes: Uint8Array = new Uint8Array();
  #bitPosition = 0;
  #waiting: Uint8Array[] = [];
  #waitingLength = 0;
  #work = new Int32Array();
  /** That of the open stream so far. */
  #checksum: number | null = null;

  constructor(readonly file: string | undefined) {}

  get available(): number {
    return this.#bytes.length - (this.#bitPosition >> 3) + this.#waitingLength;
  }

  get isInsideStream(): boolean {
    return this.#checksum !== null;
  }

  supply(chunk: Uint8Array): void {
    this.#waiting.push(chunk);
    this.#waitingLength += chunk.length;
  }

  next(): Iterable<Uint8Array> {
    let output = new Uint8Array(PIECE_LENGTH);
    let length = 0;
    function put(byte: number): void {
      if (length === output.length) output = concatBytes([output, output]);
      output[length++] = byte;
    }

    try {
      if (this.#checksum === null) this.#work = new Int32Array(bzip2.header(this.#readBits) * BLOCK_UNIT);
      this.#checksum = bzip2.decompress(this.#readBits, put, this.#work, this.#work.length, this.#checksum ?? 0);
    } catch (cause) {
      throw cause instanceof DataError ? cause : damaged('bzip2', this.file, cause);
    }
    return sliceBytes(output.subarray(0, length), PIECE_LENGTH);
  }

  readonly #readBits = (count: number | null): number => {
    let bits = 0;
    for (let missing = count ?? -this.#bitPosition & 7; missing > 0; missing--) {
      if (this.#bitPosition >> 3 === this.#bytes.length) this.#takeWaiting();
      const position = this.#bitPosition++;
      bits = (bits << 1) | ((this.#bytes[position >> 3] >> (7 - (position & 7))) & 1);
    }
    return bits;
  };

  #takeWaiting(): void {
    if (this.#waitingLength === 0) throw cutShort('bzip2', this.file);
    this.#bytes = concatBytes(this.#waiting.splice(0));
    this.#waitingLength = 0;
    this.#bitPosition = 0;
  }
}
