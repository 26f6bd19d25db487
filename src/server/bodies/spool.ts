import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeSystemError } from '../../host/files.js';
import { HttpError } from '../http/problems.js';

const MOST_BYTES_IN_MEMORY = 4 * 2 ** 20;
const READ_BYTES = 256 * 1024;

export type SpooledContent = Uint8Array | AsyncIterable<Uint8Array>;

/** Keeps the files of one upload until they are read: in memory while they are small, then in one temporary file. */
export class Spool {
  #file: FileHandle | undefined;
  #fileBytes = 0;
  #memoryBytes = 0;

  /** @param mayHold Whether the server has room for this many bytes in all. */
  constructor(private readonly mayHold: (bytes: number) => boolean) {}

  /** Takes one file at a time. */
  async keep(chunks: AsyncIterable<Buffer>): Promise<SpooledContent> {
    const start = this.#fileBytes;
    let held: Buffer[] = [];
    let heldBytes = 0;
    for await (const chunk of chunks) {
      held.push(chunk);
      heldBytes += chunk.length;
      const bytes = this.#memoryBytes + heldBytes;
      if (bytes <= MOST_BYTES_IN_MEMORY && this.mayHold(bytes)) continue;
      await this.#append(held);
      held = [];
      heldBytes = 0;
    }
    if (this.#fileBytes === start) {
      this.#memoryBytes += heldBytes;
      return Buffer.concat(held);
    }
    const file = await this.#append(held);
    return readRange(file, start, this.#fileBytes);
  }

  async close(): Promise<void> {
    await this.#file?.close();
  }

  async #append(chunks: readonly Buffer[]): Promise<FileHandle> {
    try {
      const bytes = Buffer.concat(chunks);
      this.#file ??= await openNameless();
      await this.#file.appendFile(bytes);
      this.#fileBytes += bytes.length;
      return this.#file;
    } catch (error) {
      const problem = `the upload cannot be kept in the server's temporary folder: ${describeSystemError(error)}`;
      throw new HttpError(507, problem, { Connection: 'close' });
    }
  }
}

/** The file has no name once it is open, so not even a crash leaves it behind. */
async function openNameless(): Promise<FileHandle> {
  const path = join(tmpdir(), `trimaran-upload-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  await unlink(path);
  return file;
}

/** Not a read stream, which would close the shared file when it is left. */
async function* readRange(file: FileHandle, start: number, end: number): AsyncGenerator<Uint8Array> {
  for (let position = start; position < end;) {
    const bytes = new Uint8Array(Math.min(READ_BYTES, end - position));
    const { bytesRead } = await file.read(bytes, 0, bytes.length, position);
    if (bytesRead === 0) throw new Error('the temporary file of an upload has been cut short');
    position += bytesRead;
    yield bytes.subarray(0, bytesRead);
  }
}
