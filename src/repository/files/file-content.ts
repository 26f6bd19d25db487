import type { Content } from '../../formats/input/open-text.js';
import { UsageError } from '../../rdf/errors.js';

/** A string is stored as UTF-8. */
export type FileContent = Content | Blob;

/** The content in pieces of exactly this length, but for the last. Each is overwritten by the next. */
export async function* inChunks(content: FileContent, length: number): AsyncGenerator<Uint8Array> {
  const chunk = new Uint8Array(length);
  let filled = 0;
  for await (const piece of piecesOf(content)) {
    const bytes = bytesOf(piece);
    for (let start = 0; start < bytes.length;) {
      const taken = bytes.subarray(start, start + length - filled);
      chunk.set(taken, filled);
      start += taken.length;
      filled = (filled + taken.length) % length;
      if (filled === 0) yield chunk;
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}

function piecesOf(content: FileContent): AsyncIterable<unknown> | unknown[] {
  if (content instanceof Blob) return piecesOfBlob(content);
  return Symbol.asyncIterator in Object(content) ? (content as AsyncIterable<unknown>) : [content];
}

/** Not every browser can iterate over a stream. */
async function* piecesOfBlob(blob: Blob): AsyncGenerator<Uint8Array> {
  const length = 2 ** 20;
  for (let start = 0; start < blob.size; start += length) {
    yield new Uint8Array(await blob.slice(start, start + length).arrayBuffer());
  }
}

function bytesOf(piece: unknown): Uint8Array {
  if (piece instanceof Uint8Array) return piece;
  if (typeof piece === 'string') return new TextEncoder().encode(piece);
  throw new UsageError('the content of a file is a string, a Uint8Array, a Blob, or a stream of Uint8Arrays');
}
