import { concatBytes } from '../../base/bytes.js';
import { DataError } from '../../base/errors.js';
import { dataPastLimit, type Limits } from '../../base/limits.js';
import { type Checksum, checksumBytes } from './checksums.js';
import { LAST_VBYTE } from './layout.js';

/** Enough for any safe integer. */
const LONGEST_VBYTE = 8;
/** Well within the longest typed array. */
const LONGEST_PIECE = 2 ** 31;

/** Where in the file something stands. */
export interface BytePlace {
  readonly part: string;
  readonly offset: number;
}

/** Reads a file from front to back. Memory is taken for bytes that have come, never for a size that is only stated. */
export class HdtInput implements BytePlace {
  part = '';
  offset = 0;
  #chunk: Uint8Array = new Uint8Array();
  #heldBytes = 0;
  #covered: { readonly checksum: Checksum; readonly start: number; value: number } | undefined;

  constructor(
    private readonly chunks: AsyncIterator<Uint8Array>,
    private readonly file: string | undefined,
    private readonly limits: Limits,
  ) {}

  get place(): BytePlace {
    return { part: this.part, offset: this.offset };
  }

  fault(problem: string, { part, offset }: BytePlace = this): DataError {
    return new DataError(`byte ${offset}, in HDT's ${part}: ${problem}`, { place: { file: this.file } });
  }

  /** Counts memory that stays taken until the file has been read. */
  hold(bytes: number): void {
    this.#heldBytes += bytes;
    this.#checkRoom(0);
  }

  /** In an array of their own. */
  async take(length: number): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [];
    for (let taken = 0; taken < length; taken += pieces[pieces.length - 1].length) {
      if (taken > LONGEST_PIECE) throw this.fault('the strings here are too long to be read');
      this.#checkRoom(taken);
      pieces.push(await this.#takeSome(length - taken));
    }
    return concatBytes(pieces);
  }

  async skip(length: number): Promise<void> {
    for (let missing = length; missing > 0;) missing -= (await this.#takeSome(missing)).length;
  }

  async byte(): Promise<number> {
    return (await this.#takeSome(1))[0];
  }

  async vbyte(): Promise<number> {
    const { place } = this;
    let value = 0;
    for (let index = 0; index < LONGEST_VBYTE; index++) {
      const byte = await this.byte();
      value += (byte % LAST_VBYTE) * LAST_VBYTE ** index;
      if (byte >= LAST_VBYTE && Number.isSafeInteger(value)) return value;
    }
    throw this.fault('this number is too large, so the file is damaged', place);
  }

  /** The next bytes without passing them: fewer only at the end. */
  async peek(length: number): Promise<Uint8Array> {
    while (this.#chunk.length < length && (await this.#fetch()));
    return this.#chunk.subarray(0, length);
  }

  /** Starts the bytes that the next checksum covers. */
  beginChecked(checksum: Checksum): void {
    this.#covered = { checksum, start: this.offset, value: 0 };
  }

  /** Reads that checksum, and compares it. */
  async endChecked(): Promise<void> {
    if (!this.#covered) throw new Error('no checksum has been begun');
    const { checksum, start, value } = this.#covered;
    this.#covered = undefined;
    const { place } = this;
    const stored = await this.take(checksum.byteLength);
    if (checksumBytes(checksum, value).every((byte, index) => byte === stored[index])) return;
    throw this.fault(`the checksum of the bytes from ${start} on is wrong, so the file is damaged`, place);
  }

  /** Two files that were joined must not pass for the first. Zeros are padding. */
  async end(): Promise<void> {
    while ((await this.peek(1)).length > 0) {
      const extra = this.#chunk.findIndex((byte) => byte !== 0);
      await this.skip(extra < 0 ? this.#chunk.length : extra);
      if (extra >= 0) throw this.fault('more data follows the last part; load each HDT file by itself');
    }
  }

  async #takeSome(most: number): Promise<Uint8Array> {
    if ((await this.peek(1)).length === 0) throw this.fault('the file ends here, so it is cut short');
    const piece = this.#chunk.subarray(0, most);
    this.#chunk = this.#chunk.subarray(piece.length);
    this.offset += piece.length;
    if (this.#covered) this.#covered.value = this.#covered.checksum.of(piece, this.#covered.value);
    return piece;
  }

  async #fetch(): Promise<boolean> {
    const next = await this.chunks.next();
    if (next.done) return false;
    this.#chunk = this.#chunk.length === 0 ? next.value : concatBytes([this.#chunk, next.value]);
    return true;
  }

  #checkRoom(bytes: number): void {
    if (this.#heldBytes + bytes <= this.limits.hdtMemory) return;
    const { problem } = this.fault('too much of the file has to be held in memory');
    throw dataPastLimit(problem, 'hdtMemory', this.limits, { file: this.file });
  }
}
