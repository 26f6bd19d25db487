/** Reads control blocks, bitmaps and log arrays. */
import { startsWithBytes } from '../../base/bytes.js';
import { makeVisible } from '../characters.js';
import { CRC8, CRC16, CRC32C } from './checksums.js';
import type { BytePlace, HdtInput } from './hdt-input.js';
import { type ControlBlock, HDT_NAMESPACE, HDT_SIGNATURE, LOG_ARRAY, PLAIN_BITMAP } from './layout.js';
import { packedLength, unpack } from './packed-numbers.js';

const LONGEST_CONTROL_TEXT = 65_536;
const LONGEST_NAME_SHOWN = 100;
const WIDEST_ENTRY = 64;
/** A multiple of eight, so that a page starts with a byte. */
const ENTRIES_PER_PAGE = 16_384;

const decoder = new TextDecoder();

export function unsupported(what: string): string {
  return `${what} is not supported; convert the file to standard HDT (dictionaryFour, triplesBitmap, SPO) or to N-Triples`;
}

/** Gives its properties. */
export async function readControlBlock(
  input: HdtInput,
  part: string,
  { type, format }: ControlBlock,
  ...otherFormats: string[]
): Promise<Map<string, string>> {
  input.part = part;
  const { place } = input;
  input.beginChecked(CRC16);
  if (!startsWithBytes(await input.take(HDT_SIGNATURE.length), HDT_SIGNATURE)) {
    throw input.fault(`expected "${HDT_SIGNATURE}", so the file is damaged or is not HDT`, place);
  }
  const foundType = await input.byte();
  const foundFormat = await readControlText(input);
  const properties = await readControlText(input);
  await input.endChecked();

  const name = makeVisible(foundFormat.replace(HDT_NAMESPACE, '').replace(/^<|>$/g, '').slice(0, LONGEST_NAME_SHOWN));
  if (foundType !== type) {
    const advice = /index/i.test(name) ? '; this is a search index, so give the .hdt file beside it' : '';
    throw input.fault(`expected a control block of type ${type}, but found ${foundType} (${name})${advice}`, place);
  }
  if (![format, ...otherFormats].includes(foundFormat)) throw input.fault(unsupported(`the format ${name}`), place);
  return new Map(Array.from(properties.matchAll(/(?<=^|;)([^=;]*)=([^;]*)/g), ([, key, value]) => [key, value]));
}

async function readControlText(input: HdtInput): Promise<string> {
  const { place } = input;
  const bytes: number[] = [];
  for (let byte = await input.byte(); byte !== 0; byte = await input.byte()) {
    if (bytes.push(byte) > LONGEST_CONTROL_TEXT) throw input.fault('this text has no end', place);
  }
  return decoder.decode(Uint8Array.from(bytes));
}

/** Reads the first byte of a part, and begins the checksum of its sizes. */
export async function readEncoding(input: HdtInput, expected: number, what: string): Promise<void> {
  const { place } = input;
  input.beginChecked(CRC8);
  const found = await input.byte();
  if (found !== expected) throw input.fault(unsupported(`${what} of type ${found}`), place);
}

/** What a bitmap or a log array says of itself. Its place is that of its body. */
export interface ListHead extends BytePlace {
  readonly width: number;
  readonly count: number;
}

export async function readBitmap(input: HdtInput, part: string): Promise<HeldList> {
  input.part = part;
  await readEncoding(input, PLAIN_BITMAP, 'a bitmap');
  const count = await input.vbyte();
  await input.endChecked();
  const head = { ...input.place, width: 1, count };
  // The C++ library gives a bitmap of no bits one byte. Without that, the checksum follows, which is zero.
  const hasSpareByte = count === 0 && (await input.peek(CRC32C.byteLength)).some((byte) => byte !== 0);
  return holdList(input, hasSpareByte ? { ...head, count: 1 } : head, count);
}

export async function readArrayHead(input: HdtInput): Promise<ListHead> {
  const { place } = input;
  await readEncoding(input, LOG_ARRAY, 'an array');
  const width = await input.byte();
  const count = await input.vbyte();
  await input.endChecked();
  // Ids are never zero, and only the first offset is.
  if (width > WIDEST_ENTRY || (width === 0 && count > 1)) {
    throw input.fault(`an array cannot have ${count} entries of ${width} bits`, place);
  }
  return { ...input.place, width, count };
}

export interface Page {
  readonly bytes: Uint8Array;
  readonly count: number;
}

/** The body of a list. Its checksum is compared after the last page. */
export async function* readPages(input: HdtInput, { width, count }: ListHead): AsyncGenerator<Page> {
  input.beginChecked(CRC32C);
  for (let first = 0; first < count; first += ENTRIES_PER_PAGE) {
    const size = Math.min(ENTRIES_PER_PAGE, count - first);
    yield { bytes: await input.take(packedLength(size, width)), count: size };
  }
  await input.endChecked();
}

export async function holdList(input: HdtInput, head: ListHead, count = head.count): Promise<HeldList> {
  const pages: Page[] = [];
  for await (const page of readPages(input, head)) {
    input.hold(page.bytes.length);
    pages.push(page);
  }
  return new HeldList({ ...head, count }, pages);
}

export function placeOfEntry({ part, offset, width }: ListHead, index: number): BytePlace {
  return { part, offset: offset + Math.floor((index * width) / 8) };
}

/** A list that stays packed until it is read, which is once and in order. */
export class HeldList {
  /** How many entries have been read. */
  position = 0;
  #values: Float64Array = new Float64Array();

  constructor(
    readonly head: ListHead,
    private readonly pages: readonly Page[],
  ) {}

  get isDone(): boolean {
    return this.position === this.head.count;
  }

  /** Of the entry that was read last. */
  get place(): BytePlace {
    return placeOfEntry(this.head, Math.max(0, this.position - 1));
  }

  next(): number {
    const index = this.position % ENTRIES_PER_PAGE;
    if (index === 0) {
      const { bytes, count } = this.pages[this.position / ENTRIES_PER_PAGE];
      this.#values = unpack(bytes, this.head.width, count);
    }
    this.position++;
    return this.#values[index];
  }
}
