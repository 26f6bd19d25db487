/**
 * Texts are front-coded: each names an earlier text, how much of its start it shares, and the length of the rest.
 * The rests follow as one run of UTF-8, which is decoded in one call. Lengths count UTF-16 code units.
 */
import { type ByteReader, type ByteWriter, varintSize } from './bytes.js';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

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
  return texts.reduce((total, text) => total + 15 + 3 * text.length, 0);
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

export function readTexts(reader: ByteReader, size: number): string[] {
  const headers = new Uint32Array(3 * size);
  for (let index = 0; index < headers.length; index++) headers[index] = reader.varint();
  const rests = decoder.decode(reader.bytes.subarray(reader.offset));

  const texts: string[] = [];
  let offset = 0;
  for (let row = 0; row < size; row++) {
    const shared = headers[3 * row + 1];
    const rest = rests.slice(offset, offset + headers[3 * row + 2]);
    texts.push(shared === 0 ? rest : texts[row - headers[3 * row]].slice(0, shared) + rest);
    offset += rest.length;
  }
  return texts;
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
