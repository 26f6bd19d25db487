/**
 * Texts are front-coded: each names an earlier text, how much of its start it shares, and the length of the rest.
 * The rests follow as one run of UTF-8. Lengths count UTF-16 code units.
 */
import type { PackedTexts } from '../rows/packed-texts.js';
import { type ByteReader, type ByteWriter, varintSize } from './bytes.js';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

const MOST_BYTES_PER_UNIT = 3;
/** Bytes are copied a word at a time, which may go past their end. */
const WORD_BYTES = 4;
const scratch = new Uint8Array(256 * 1024);

/** Pairs each text with the latest one that starts alike, so that kinds of text may alternate. */
class PrefixFinder {
  readonly #latestByFirstUnit = new Map<number, number>();
  /** The row before is in the map only once a text starts otherwise. */
  #lastUnit = -1;
  #lastRow = 0;
  distance = 0;
  shared = 0;

  constructor(private readonly texts: readonly string[]) {}

  moveTo(row: number): void {
    const text = this.texts[row];
    const unit = text.charCodeAt(0);
    let earlier = this.#lastRow;
    if (unit !== this.#lastUnit) {
      this.#latestByFirstUnit.set(this.#lastUnit, this.#lastRow);
      earlier = this.#latestByFirstUnit.get(unit) ?? row;
    }
    this.#lastUnit = unit;
    this.#lastRow = row;
    this.distance = row - earlier;
    this.shared = earlier === row ? 0 : sharedLength(this.texts[earlier], text);
  }
}

function sharedLength(left: string, right: string): number {
  const most = Math.min(left.length, right.length);
  let length = 0;
  while (length < most && left.charCodeAt(length) === right.charCodeAt(length)) length++;
  const splitsSurrogatePair = (right.charCodeAt(length - 1) & 0xfc00) === 0xd800;
  return splitsSurrogatePair ? length - 1 : length;
}

export function mostTextBytes(texts: readonly string[]): number {
  return texts.reduce((total, text) => total + 15 + MOST_BYTES_PER_UNIT * text.length, 0);
}

/** Must be the last thing in its block. */
export function writeTexts(writer: ByteWriter, texts: readonly string[]): void {
  const finder = new PrefixFinder(texts);
  let rests = '';
  for (let row = 0; row < texts.length; row++) {
    finder.moveTo(row);
    writer.varint(finder.distance);
    writer.varint(finder.shared);
    writer.varint(texts[row].length - finder.shared);
    rests += texts[row].slice(finder.shared);
  }
  writer.offset += encoder.encodeInto(rests, writer.bytes.subarray(writer.offset)).written;
}

/** Puts the texts together as UTF-8, and decodes them all in one call. */
export function readTexts(reader: ByteReader, size: number): PackedTexts {
  const headers = new Array<number>(3 * size);
  for (let index = 0; index < headers.length; index++) headers[index] = reader.varint();
  const starts = new Array<number>(size + 1).fill(0);
  let restUnits = 0;
  for (let row = 0; row < size; row++) {
    restUnits += headers[3 * row + 2];
    starts[row + 1] = starts[row] + headers[3 * row + 1] + headers[3 * row + 2];
  }

  const rests = reader.bytes.subarray(reader.offset);
  const isAscii = restUnits === rests.length;
  const mostBytes = rests.length + (isAscii ? 1 : MOST_BYTES_PER_UNIT) * starts[size] + 2 * WORD_BYTES;
  const bytes = mostBytes <= scratch.length ? scratch : new Uint8Array(mostBytes);
  const restsStart = mostBytes - WORD_BYTES - rests.length;
  bytes.set(rests, restsStart);
  const length = expandTexts(bytes, restsStart, headers, isAscii);
  return { joined: decoder.decode(bytes.subarray(0, length)), starts };
}

/** Writes the whole texts to the start of `bytes`, and returns how many bytes they take. */
function expandTexts(bytes: Uint8Array, restsStart: number, headers: readonly number[], isAscii: boolean): number {
  const view = new DataView(bytes.buffer);
  const byteStarts = new Array<number>(headers.length / 3);
  let restStart = restsStart;
  let length = 0;
  for (let row = 0; row < byteStarts.length; row++) {
    byteStarts[row] = length;
    length += copyUnits(view, byteStarts[row - headers[3 * row]], length, headers[3 * row + 1], isAscii);
    const restBytes = copyUnits(view, restStart, length, headers[3 * row + 2], isAscii);
    restStart += restBytes;
    length += restBytes;
  }
  return length;
}

/** Copies the UTF-8 of so many UTF-16 units, and returns its length. */
function copyUnits(view: DataView, from: number, to: number, units: number, isAscii: boolean): number {
  const highBits = copyWords(view, from, to, units) & 0x80808080;
  if (isAscii || highBits === 0) return units;
  let length = 0;
  for (let left = units; left > 0; left--) {
    const lead = view.getUint8(from + length);
    length += lead < 0x80 ? 1 : Math.clz32(~lead << 24);
    if (lead >= 0xf0) left--; // a surrogate pair
  }
  copyWords(view, from, to, length);
  return length;
}

/** Returns the bits that are set in any of the words. */
function copyWords(view: DataView, from: number, to: number, length: number): number {
  let bits = 0;
  for (let offset = 0; offset < length; offset += WORD_BYTES) {
    const word = view.getInt32(from + offset, true);
    view.setInt32(to + offset, word, true);
    bits |= word;
  }
  return bits;
}

/** Like `addColumnCosts`, but stops once the texts alone exceed `budget`. */
export function addTextCosts(texts: readonly string[], start: number, costs: Uint32Array, budget: number): void {
  const finder = new PrefixFinder(texts);
  let total = 0;
  for (let index = 0; index < costs.length && total <= budget; index++) {
    const text = texts[start + index];
    finder.moveTo(start + index);
    const header = varintSize(finder.distance) + varintSize(finder.shared) + varintSize(text.length - finder.shared);
    const cost = header + utf8Length(text, finder.shared);
    costs[index] += cost;
    total += cost;
  }
}

function utf8Length(text: string, from: number): number {
  let bytes = text.length - from;
  for (let index = from; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= 0x80) bytes += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return bytes;
}
