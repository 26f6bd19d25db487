/** The forms in which callers hand over a document or a file. */
import { UsageError } from '../../base/errors.js';

type Piece = string | Uint8Array;

export type Content = Piece | ArrayBuffer | Blob | Iterable<Piece> | AsyncIterable<Piece>;

const BLOB_PIECE_LENGTH = 2 ** 20;
const HALF_A_PAIR_AT_END = /[\uD800-\uDBFF]$/;

/** Nothing but the last piece ends inside a surrogate pair, so each can be encoded by itself. */
export async function* piecesOf(content: Content): AsyncGenerator<Piece> {
  let heldBack = '';
  for await (const piece of uncheckedPieces(content)) {
    if (typeof piece === 'string') {
      const text = heldBack + piece;
      heldBack = HALF_A_PAIR_AT_END.test(text.slice(-1)) ? text.slice(-1) : '';
      yield text.slice(0, text.length - heldBack.length);
    } else {
      if (heldBack) yield heldBack;
      heldBack = '';
      yield bytesOf(piece);
    }
  }
  if (heldBack) yield heldBack;
}

function uncheckedPieces(content: Content): Iterable<unknown> | AsyncIterable<unknown> {
  if (typeof content !== 'object' || content === null || ArrayBuffer.isView(content)) return [content];
  if (content instanceof Blob) return piecesOfBlob(content);
  return Symbol.asyncIterator in content || Symbol.iterator in content ? content : [content];
}

/** Not every browser can iterate over a stream. */
async function* piecesOfBlob(blob: Blob): AsyncGenerator<ArrayBuffer> {
  for (let start = 0; start < blob.size; start += BLOB_PIECE_LENGTH) {
    yield blob.slice(start, start + BLOB_PIECE_LENGTH).arrayBuffer();
  }
}

function bytesOf(piece: unknown): Uint8Array {
  if (piece instanceof Uint8Array) return piece;
  if (piece instanceof ArrayBuffer) return new Uint8Array(piece);
  if (ArrayBuffer.isView(piece)) return new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength);
  throw new UsageError('the content must be a string, a Uint8Array, a Blob, or a stream of strings or Uint8Arrays');
}
