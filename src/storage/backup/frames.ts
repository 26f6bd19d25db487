/**
 * A backup is a first line, and then frames: one for the contents, one for each leaf, and an empty one at the end.
 * A frame's body ends in its checksum. Its head is four little-endian 32-bit numbers: the body's length, the body's
 * checksum, the checksum of the head before, and its own. So no frame can be changed, moved or left out unseen.
 */
import { concatBytes } from '../../base/bytes.js';
import { DataError, StorageError } from '../../base/errors.js';
import { verifiedContent, withChecksum } from '../blocks/checksum.js';

export const BACKUP_MEDIA_TYPE = 'application/x-trimaran-backup';
export const FIRST_LINE = new TextEncoder().encode('Trimaran backup\n');
export const NO_BODY = new Uint8Array();

const HEAD_BYTES = 16;

/** Makes the heads of one backup's frames, in their order. */
export class HeadChain {
  #lastChecksum = 0;

  next(body: Uint8Array): Uint8Array {
    const fields = new DataView(new ArrayBuffer(HEAD_BYTES - 4));
    fields.setUint32(0, body.length, true);
    fields.setUint32(4, checksumAtEnd(body), true);
    fields.setUint32(8, this.#lastChecksum, true);
    const head = withChecksum(new Uint8Array(fields.buffer));
    this.#lastChecksum = checksumAtEnd(head);
    return head;
  }
}

export class FrameReader {
  readonly #chunks: AsyncIterator<Uint8Array>;
  readonly #heads = new HeadChain();
  #unread: Uint8Array = NO_BODY;
  #offset = 0;
  #frameOffset = 0;

  /** @param file Its name, for errors. */
  constructor(
    chunks: AsyncIterable<Uint8Array>,
    private readonly file?: string,
  ) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  async readFirstLine(): Promise<void> {
    const line = await this.#takeUpTo(FIRST_LINE.length);
    if (line.length === 0) throw this.refusal('the backup is empty');
    if (!startsWith(FIRST_LINE, line)) throw this.refusal('this is not a Trimaran backup, or it was changed as text');
  }

  /** The next frame's body, with its checksum. */
  async readBody(): Promise<Uint8Array> {
    this.#frameOffset = this.#offset;
    const head = await this.#take(HEAD_BYTES);
    this.#checkSum(head);
    const body = await this.#take(numberAt(head, 0));
    if (body.length > 0) this.#checkSum(body);
    if (!startsWith(head, this.#heads.next(body))) throw this.damage('does not belong here');
    return body;
  }

  async readEnd(): Promise<void> {
    if ((await this.readBody()).length > 0) throw this.damage('is one too many');
    if ((await this.#takeUpTo(1)).length > 0)
      throw this.refusal(`more follows the backup's end at byte ${this.#offset - 1}`);
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }

  /** Completes a sentence about the frame that was read last. */
  damage(fault: string): DataError {
    return this.refusal(`the backup is damaged: the part at byte ${this.#frameOffset} ${fault}`);
  }

  refusal(problem: string): DataError {
    return new DataError(problem, { place: { file: this.file } });
  }

  #checkSum(sealed: Uint8Array): void {
    try {
      verifiedContent(sealed, 'a backup');
    } catch (error) {
      throw error instanceof StorageError ? this.damage('fails its checksum') : error;
    }
  }

  async #take(length: number): Promise<Uint8Array> {
    const bytes = await this.#takeUpTo(length);
    if (bytes.length < length) throw this.refusal(`the backup is cut off after ${this.#offset} bytes`);
    return bytes;
  }

  /** Takes memory only for what has arrived, whatever length is claimed. */
  async #takeUpTo(length: number): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [];
    for (const end = this.#offset + length; this.#offset < end;) {
      if (this.#unread.length === 0) {
        const chunk = await this.#chunks.next();
        if (chunk.done) break;
        this.#unread = chunk.value;
      }
      const piece = this.#unread.subarray(0, end - this.#offset);
      this.#unread = this.#unread.subarray(piece.length);
      this.#offset += piece.length;
      pieces.push(piece);
    }
    return pieces.length === 1 ? pieces[0] : concatBytes(pieces);
  }
}

function startsWith(bytes: Uint8Array, start: Uint8Array): boolean {
  return start.every((byte, index) => bytes[index] === byte);
}

function checksumAtEnd(sealed: Uint8Array): number {
  return sealed.length < 4 ? 0 : numberAt(sealed, sealed.length - 4);
}

function numberAt(bytes: Uint8Array, offset: number): number {
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(offset, true);
}
