/** The building blocks of an HDT file, each as pieces of bytes. */
import { concatBytes, sliceBytes } from '../../base/bytes.js';
import { type Checksum, checksumBytes, CRC8, CRC16, CRC32C } from './checksums.js';
import { type ControlBlock, FRONT_CODED, HDT_SIGNATURE, LAST_VBYTE, LOG_ARRAY, PLAIN_BITMAP } from './layout.js';
import { NumberPacker, widthFor } from './packed-numbers.js';
import type { StringPool } from './string-pool.js';

const STRINGS_PER_BLOCK = 16;
const PIECE_BYTES = 128 * 1024;

const encoder = new TextEncoder();

export function controlBlock({ type, format }: ControlBlock, properties: Record<string, string | number> = {}) {
  const pairs = Object.entries(properties).map(([key, value]) => `${key}=${value};`);
  return checked(CRC16, encoder.encode(`${HDT_SIGNATURE}${String.fromCharCode(type)}${format}\0${pairs.join('')}\0`));
}

export function* bitmap(bits: NumberPacker): Generator<Uint8Array> {
  yield checked(CRC8, Uint8Array.of(PLAIN_BITMAP, ...vbyte(bits.count)));
  yield* body([bits.bytes]);
}

export function* logArray(numbers: NumberPacker): Generator<Uint8Array> {
  yield checked(CRC8, Uint8Array.of(LOG_ARRAY, numbers.width, ...vbyte(numbers.count)));
  yield* body([numbers.bytes]);
}

/** @param members Numbers of the pool, in the order of their strings. */
export function* stringSection(pool: StringPool, members: Uint32Array): Generator<Uint8Array> {
  // The sizes come before the text, so it is coded twice rather than held.
  const blockStarts = [0];
  let length = 0;
  for (const { blockEnds, text } of frontCoded(pool, members)) {
    for (const end of blockEnds) blockStarts.push(length + end);
    length += text.length;
    yield new Uint8Array(); // lets the caller pause
  }
  const offsets = new NumberPacker(widthFor(length), blockStarts.length);
  for (const start of blockStarts) offsets.push(start);

  yield checked(CRC8, Uint8Array.of(FRONT_CODED, ...[members.length, length, STRINGS_PER_BLOCK].flatMap(vbyte)));
  yield* logArray(offsets);
  yield* body(textsOf(frontCoded(pool, members)));
}

interface Blocks {
  readonly text: Uint8Array;
  readonly blockEnds: readonly number[];
}

/** Whole blocks at a time. Each text is overwritten by the next. */
function* frontCoded(pool: StringPool, members: Uint32Array): Generator<Blocks> {
  const { bytes, starts } = pool;
  let text = new Uint8Array(2 * PIECE_BYTES);
  let length = 0;
  let blockEnds: number[] = [];
  for (let index = 0; index < members.length; index++) {
    const member = members[index];
    const isFirst = index % STRINGS_PER_BLOCK === 0;
    const kept = isFirst ? 0 : pool.commonLength(members[index - 1], member);
    const header = isFirst ? [] : vbyte(kept);
    const end = starts[member + 1];
    const needed = header.length + end - starts[member] - kept;
    if (length + needed > text.length) text = concatBytes([text, new Uint8Array(needed)]);
    for (const byte of header) text[length++] = byte;
    for (let offset = starts[member] + kept; offset < end; offset++) text[length++] = bytes[offset];

    const isLast = index === members.length - 1;
    if (!isLast && (index + 1) % STRINGS_PER_BLOCK !== 0) continue;
    blockEnds.push(length);
    if (!isLast && length < PIECE_BYTES) continue;
    yield { text: text.subarray(0, length), blockEnds };
    [length, blockEnds] = [0, []];
  }
}

function* textsOf(pieces: Iterable<Blocks>): Generator<Uint8Array> {
  for (const { text } of pieces) yield text;
}

/** Gives copies, since whoever gets a piece may move its buffer to another thread. */
function* body(parts: Iterable<Uint8Array>): Generator<Uint8Array> {
  let crc = 0;
  for (const part of parts) {
    for (const piece of sliceBytes(part, PIECE_BYTES)) {
      crc = CRC32C.of(piece, crc);
      yield piece.slice();
    }
  }
  yield checksumBytes(CRC32C, crc);
}

function checked(checksum: Checksum, bytes: Uint8Array): Uint8Array {
  return concatBytes([bytes, checksumBytes(checksum, checksum.of(bytes))]);
}

function vbyte(value: number): number[] {
  const bytes = [];
  let rest = value;
  for (; rest >= LAST_VBYTE; rest = Math.floor(rest / LAST_VBYTE)) bytes.push(rest % LAST_VBYTE);
  bytes.push(rest + LAST_VBYTE);
  return bytes;
}
