/**
 * Decoding never fails here, and never gives U+FFFD for bad bytes: it leaves a lone surrogate, which no text holds.
 * The reader that meets one knows the line, and whether it may skip it.
 */
import { concatBytes, startsWithBytes } from '../../base/bytes.js';
import { DataError } from '../../base/errors.js';

export interface Encoding {
  /** What a lone surrogate in the decoded text means. */
  readonly fault: string;
  /** How many of the bytes can be decoded without those that follow. */
  readonly completeLength: (bytes: Uint8Array) => number;
  readonly decode: (bytes: Uint8Array) => string;
}

/** Long enough for an XML declaration. */
export const ENCODING_SIGNATURE_LENGTH = 256;

const DECLARED_ENCODING = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/;

/** A text that says UTF-16 in single bytes has been converted since, and ASCII is part of UTF-8. */
const READ_AS_UTF_8 = /^(utf-?(8|16([bl]e)?)|(us-)?ascii)$/i;
/** Web servers and HTTP clients put these on any text, UTF-8 too. */
const DEFAULT_CHARSETS = /^(iso-8859-1|windows-1252)$/i;
const SINGLE_BYTE = /^(iso[-_]?8859-\d+|latin\d|(windows-|cp)125\d)$/i;
export const UTF_8_MARK = '\xEF\xBB\xBF';

const BAD_BYTES = '\uDC80';
const LONE_SURROGATE = /\p{Surrogate}/u;
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const replacingUtf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** The position of the first piece of the text that is no character, or -1. */
export function findEncodingFault(text: string): number {
  return text.search(LONE_SURROGATE);
}

export const UTF_8: Encoding = {
  fault: 'the bytes here are not UTF-8; save the file as UTF-8, or convert it with iconv',
  completeLength(bytes) {
    for (let start = bytes.length - 1; start >= Math.max(0, bytes.length - 3); start--) {
      if (bytes[start] >= 0xc0) return start; // the first byte of a character that may go on
    }
    return bytes.length;
  },
  decode: (bytes) => tryUtf8(bytes) ?? decodeFaultyUtf8(bytes),
};

function tryUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Goes line by line, so that a real U+FFFD on a good line is not taken for a fault. */
function decodeFaultyUtf8(bytes: Uint8Array): string {
  let text = '';
  let start = 0;
  for (let end = 1; end <= bytes.length; end++) {
    if (end < bytes.length && bytes[end] !== 0x0a && bytes[end] !== 0x0d) continue;
    const line = bytes.subarray(start, end);
    text += tryUtf8(line) ?? replacingUtf8.decode(line).replaceAll('\uFFFD', BAD_BYTES);
    start = end;
  }
  return text;
}

function utf16(littleEndian: boolean): Encoding {
  return {
    fault: 'the bytes here are not UTF-16, though the file starts as UTF-16',
    completeLength: (bytes) => bytes.length - (bytes.length % 2),
    decode(bytes) {
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      let text = '';
      for (let offset = 0; offset + 1 < bytes.length; offset += 2) {
        text += String.fromCharCode(view.getUint16(offset, littleEndian));
      }
      return bytes.length % 2 === 0 ? text : `${text} ${BAD_BYTES}`;
    },
  };
}

/** Without a byte order mark, UTF-16 shows in the zero half of its first character, which is ASCII. */
export function detectEncoding(
  start: Uint8Array,
  file: string | undefined,
  charset?: string,
  onWarning?: (warning: string) => void,
): Encoding {
  const signature = String.fromCharCode(...start.subarray(0, ENCODING_SIGNATURE_LENGTH));
  if (/^(\xFF\xFE\0\0|\0\0\xFE\xFF|[^\0]\0\0\0|\0\0\0[^\0])/.test(signature)) {
    throw new DataError('UTF-32 is not supported; save the file as UTF-8', { place: { file } });
  }
  if (startsWithBytes(start, '\xFF\xFE') || (start[0] > 0 && start[1] === 0)) return utf16(true);
  if (startsWithBytes(start, '\xFE\xFF') || (start[0] === 0 && start[1] > 0)) return utf16(false);

  const declared = DECLARED_ENCODING.exec(signature)?.[1];
  if (!declared) return charset && !startsWithBytes(start, UTF_8_MARK) ? encodingOfCharset(charset) : UTF_8;
  if (READ_AS_UTF_8.test(declared)) return UTF_8;
  const encoding = legacyEncoding(declared);
  if (encoding) {
    const doubt = `${file ?? 'the text'} declares the encoding ${declared} and is read so, but it looks like UTF-8; if "é" has become "Ã©", declare UTF-8`;
    return onWarning && SINGLE_BYTE.test(declared) ? watchingForUtf8(encoding, () => onWarning(doubt)) : encoding;
  }
  const problem = `the declared encoding "${declared}" is not supported; save the file as UTF-8`;
  throw new DataError(problem, { place: { file, line: 1 } });
}

/** A charset that names no encoding, such as `binary`, says nothing. */
function encodingOfCharset(charset: string): Encoding {
  const encoding = READ_AS_UTF_8.test(charset) ? undefined : legacyEncoding(charset);
  if (!encoding) return UTF_8;
  return DEFAULT_CHARSETS.test(charset) ? utf8OrElse(encoding) : encoding;
}

/** The first bytes beyond ASCII decide for the whole text. */
function utf8OrElse(other: Encoding): Encoding {
  let chosen: Encoding | undefined;
  return {
    fault: 'the bytes here are not UTF-8, though the text before them is',
    completeLength: (bytes) => (chosen ?? UTF_8).completeLength(bytes),
    decode(bytes) {
      if (!chosen && bytes.some((byte) => byte >= 0x80)) chosen = tryUtf8(bytes) === undefined ? other : UTF_8;
      return (chosen ?? UTF_8).decode(bytes);
    },
  };
}

/** XML's declaration is binding. But if the first bytes beyond ASCII are UTF-8, it is very likely wrong. */
function watchingForUtf8(declared: Encoding, onUtf8: () => void): Encoding {
  let isAscii = true;
  return {
    fault: declared.fault,
    completeLength: (bytes) => (isAscii ? UTF_8 : declared).completeLength(bytes),
    decode(bytes) {
      if (isAscii && bytes.some((byte) => byte >= 0x80)) {
        isAscii = false;
        if (tryUtf8(bytes) !== undefined) onUtf8();
      }
      return declared.decode(bytes);
    },
  };
}

function legacyEncoding(label: string): Encoding | undefined {
  try {
    const decoder = new TextDecoder(label);
    return {
      fault: `the bytes here are not ${label}, though the file declares that encoding`,
      completeLength: (bytes) => bytes.length, // the decoder keeps a cut character, until the empty last call
      decode: (bytes) => decoder.decode(bytes, { stream: bytes.length > 0 }).replaceAll('\uFFFD', BAD_BYTES),
    };
  } catch {
    return undefined;
  }
}

export async function* decode(chunks: AsyncIterable<Uint8Array>, encoding: Encoding): AsyncGenerator<string> {
  let rest: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    const bytes = rest.length === 0 ? chunk : concatBytes([rest, chunk]);
    const length = encoding.completeLength(bytes);
    rest = bytes.subarray(length);
    yield encoding.decode(bytes.subarray(0, length));
  }
  yield encoding.decode(rest);
}
