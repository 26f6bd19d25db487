import xz from 'xz-decompress';
import { concatBytes } from '../../base/bytes.js';
import { DataError } from '../../base/errors.js';
import { cutShort, damaged } from './compression-errors.js';

const FOOTER_LENGTH = 12;
/** Every part of an xz file is a multiple of this long. */
const ALIGNMENT = 4;

/** The library stops silently after the first of several joined streams, so it is given one at a time. */
export async function* unxz(compressed: AsyncIterable<Uint8Array>, file?: string): AsyncGenerator<Uint8Array> {
  const pieces = splitAtFooters(compressed);
  for (let first = await pieces.next(); !first.done; first = await pieces.next()) {
    yield* decodeStream(first.value, pieces, file);
  }
}

interface Piece {
  readonly bytes: Uint8Array;
  readonly endsStream: boolean;
}

async function* decodeStream(
  first: Piece,
  rest: AsyncIterator<Piece, void>,
  file?: string,
): AsyncGenerator<Uint8Array> {
  let last: Piece | undefined;
  let inputFailure: { readonly error: unknown } | undefined;

  async function nextBytes(): Promise<Uint8Array> {
    if (last?.endsStream) return new Uint8Array(); // the decoder asks for more while it still has output
    const next = last ? await rest.next() : { done: false as const, value: first };
    if (next.done) throw cutShort('xz', file);
    last = next.value;
    return last.bytes;
  }

  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    try {
      controller.enqueue(await nextBytes());
    } catch (error) {
      inputFailure = { error };
      throw error;
    }
  }

  const output = new xz.XzReadableStream(new ReadableStream({ pull }, { highWaterMark: 0 })).getReader();
  try {
    for (let next = await output.read(); !next.done; next = await output.read()) yield next.value;
  } catch (cause) {
    throw inputFailure ? inputFailure.error : explainFailure(cause, file);
  } finally {
    await output.cancel().catch(() => {}); // it has ended or failed already, unless the reader stopped early
  }
  if (!last?.endsStream) throw damaged('xz', file);
}

function explainFailure(cause: unknown, file: string | undefined): DataError {
  const isUnsupported = cause instanceof Error && /code [26]$/.test(cause.message);
  if (!isUnsupported) return damaged('xz', file, cause);
  return new DataError('the xz data uses an unsupported filter or checksum; unpack it with xz first', {
    place: { file },
    cause,
  });
}

/** Leaves out the zeros that may pad a stream. No piece is empty. */
async function* splitAtFooters(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Piece, void> {
  let bytes: Uint8Array = new Uint8Array();
  let isBetweenStreams = false;
  for await (const chunk of chunks) {
    bytes = concatBytes([bytes, chunk]);
    for (;;) {
      if (isBetweenStreams) {
        const start = bytes.findIndex((byte) => byte !== 0);
        isBetweenStreams = start < 0;
        bytes = bytes.subarray(isBetweenStreams ? bytes.length : start);
      }
      const footerEnd = findFooterEnd(bytes);
      const end = footerEnd ?? bytes.length - (bytes.length % ALIGNMENT) - FOOTER_LENGTH;
      if (end <= 0) break;
      yield { bytes: bytes.subarray(0, end), endsStream: footerEnd !== undefined };
      bytes = bytes.subarray(end);
      isBetweenStreams = footerEnd !== undefined;
    }
  }
  if (bytes.length > 0) yield { bytes, endsStream: false };
}

/** A footer is a checksum, the six bytes that it covers, and `YZ`. */
function findFooterEnd(bytes: Uint8Array): number | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let end = FOOTER_LENGTH; end <= bytes.length; end += ALIGNMENT) {
    if (view.getUint16(end - 2) !== 0x595a) continue;
    if (view.getInt32(end - FOOTER_LENGTH, true) === crc32(bytes.subarray(end - 8, end - 2))) return end;
  }
  return undefined;
}

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}
