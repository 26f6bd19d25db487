import { concatBytes, sliceBytes, startsWithBytes } from '../../base/bytes.js';
import { DataError } from '../../base/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../../base/limits.js';
import { startsAsHdt } from '../hdt/layout.js';
import { charsetOf } from '../media-type.js';
import { decompressWithinLimit } from './bounded-growth.js';
import { type Content, piecesOf } from './content.js';
import {
  decode,
  detectEncoding,
  ENCODING_SIGNATURE_LENGTH,
  findEncodingFault,
  UTF_8,
  UTF_8_MARK,
} from './encodings.js';
import { peek, type Peeked } from './peek.js';

export interface OpenedText {
  /** Without a byte order mark. None is empty, and none ends inside a surrogate pair or a CRLF. */
  readonly chunks: AsyncGenerator<string>;
  /** If the text is UTF-8: the same, not yet decoded, in chunks of whole characters. Read these or `chunks`. */
  readonly utf8Chunks?: AsyncGenerator<Uint8Array>;
  /** What to say about a lone surrogate in the chunks. */
  readonly encodingFault: string;
}

export interface OpenedBytes extends Pick<Peeked<Uint8Array>, 'all' | 'close'> {
  /** Enough of the first bytes to tell what they are. */
  readonly start: Uint8Array;
}

export interface TextOptions {
  readonly mediaType?: string;
  readonly onWarning?: (warning: string) => void;
  readonly limits?: Limits;
}

const CHUNK_LENGTH = 64 * 1024;
const RETURN = 0x0d;

/** The text of the content, decompressed and decoded as it is read. */
export async function openText(
  content: Content,
  file: string | undefined,
  options: TextOptions = {},
): Promise<OpenedText> {
  if (typeof content === 'string') {
    const encodingFault = 'the text here has a lone surrogate, which is not a character';
    return { chunks: tidy(sliceText(content)), encodingFault };
  }
  return textOfBytes(await openBytes(content, file, options.limits), file, options);
}

/** The content, decompressed as it is read. */
export async function openBytes(
  content: Exclude<Content, string>,
  file: string | undefined,
  limits = DEFAULT_LIMITS,
): Promise<OpenedBytes> {
  const bytes = decompressWithinLimit(boundedChunks(content, file), file, limits);
  const { head, all, close } = await peek(bytes, ENCODING_SIGNATURE_LENGTH);
  return { start: concatBytes(head), all, close };
}

export async function textOfBytes(
  { start, all, close }: OpenedBytes,
  file: string | undefined,
  { mediaType = '', onWarning }: TextOptions,
): Promise<OpenedText> {
  try {
    if (startsAsHdt(start)) throw new DataError('the content is HDT, where a text is expected', { place: { file } });
    const encoding = detectEncoding(start, file, charsetOf(mediaType), onWarning);
    const utf8Chunks = encoding === UTF_8 ? tidyUtf8(all) : undefined;
    return { chunks: tidy(decode(all, encoding)), utf8Chunks, encodingFault: encoding.fault };
  } catch (error) {
    await close();
    throw error;
  }
}

function* sliceText(text: string): Generator<string> {
  for (let start = 0; start < text.length; start += CHUNK_LENGTH) yield text.slice(start, start + CHUNK_LENGTH);
}

async function* boundedChunks(content: Content, file: string | undefined): AsyncGenerator<Uint8Array> {
  let atStart = true;
  for await (const piece of piecesOf(content)) {
    if (piece.length === 0) continue;
    yield* sliceBytes(typeof piece === 'string' ? utf8Of(piece, atStart, file) : piece, CHUNK_LENGTH);
    atStart = false;
  }
}

/** The text is decoded already, so a byte order mark overrules whatever encoding it declares. */
function utf8Of(text: string, atStart: boolean, file: string | undefined): Uint8Array {
  if (findEncodingFault(text) >= 0) {
    throw new DataError('the text has a lone surrogate, which is not a character', { place: { file } });
  }
  return new TextEncoder().encode(atStart && !text.startsWith('\uFEFF') ? `\uFEFF${text}` : text);
}

async function* tidy(chunks: Iterable<string> | AsyncIterable<string>): AsyncGenerator<string> {
  let atStart = true;
  let heldBack = '';
  for await (const chunk of chunks) {
    if (!chunk) continue;
    let text = atStart ? chunk.replace(/^\uFEFF/, '') : heldBack + chunk;
    atStart = false;
    heldBack = /[\r\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : '';
    if (heldBack) text = text.slice(0, -1);
    if (text) yield text;
  }
  if (heldBack) yield heldBack;
}

async function* tidyUtf8(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let atStart = true;
  let heldBack: Uint8Array = new Uint8Array();
  const withoutMark = (bytes: Uint8Array) =>
    atStart && startsWithBytes(bytes, UTF_8_MARK) ? bytes.subarray(UTF_8_MARK.length) : bytes;
  for await (const chunk of chunks) {
    const bytes = heldBack.length === 0 ? chunk : concatBytes([heldBack, chunk]);
    const length = bytes.at(-1) === RETURN ? bytes.length - 1 : UTF_8.completeLength(bytes);
    heldBack = bytes.subarray(length);
    const whole = withoutMark(bytes.subarray(0, length));
    atStart &&= length === 0;
    if (whole.length > 0) yield whole;
  }
  heldBack = withoutMark(heldBack);
  if (heldBack.length > 0) yield heldBack;
}
