/** One section of the dictionary. It stays front-coded in memory, and a string is put together when it is asked for. */
import { CRC32C } from './checksums.js';
import type { BytePlace, HdtInput } from './hdt-input.js';
import { FRONT_CODED, LAST_VBYTE } from './layout.js';
import { type HeldList, holdList, readArrayHead, readEncoding, unsupported } from './read-parts.js';

/** The text is held in pages of whole blocks, since no one array could take that of a large file. */
const LEAST_STRINGS_PER_PAGE = 4096;
/** Finding a string may take a step for each one before it in its block. The usual size is 16. */
const LARGEST_BLOCK = 16_384;
/** Where a string starts and what it keeps, and the reader's note of its term. */
const BYTES_PER_STRING = 12;
/** No page is long enough for a string that needs more. */
const GREATEST_SCALE = LAST_VBYTE ** 4;

interface TextPage {
  /** In the file. */
  readonly offset: number;
  readonly text: Uint8Array;
  /** For each string, where its own bytes start, and how many of the string before it come first. */
  readonly starts: Uint32Array;
  readonly kept: Uint32Array;
}

export class StringSection {
  /** Holds the string that `spell` was last asked for. */
  bytes = new Uint8Array(256);
  view = new DataView(this.bytes.buffer);

  constructor(
    readonly size: number,
    private readonly part: string,
    private readonly pages: readonly TextPage[],
    private readonly stringsPerPage: number,
  ) {}

  /** Puts a string, counted from 0, at the start of `bytes`, and gives its length. */
  spell(index: number): number {
    const { text, starts, kept } = this.pages[Math.floor(index / this.stringsPerPage)];
    let entry = index % this.stringsPerPage;
    let end = starts[entry];
    while (text[end] !== 0) end++;
    const length = kept[entry] + end - starts[entry];
    if (length > this.bytes.length) {
      this.bytes = new Uint8Array(Math.ceil(1.5 * length));
      this.view = new DataView(this.bytes.buffer);
    }
    // From the back, so that each byte is copied once.
    const { bytes } = this;
    for (let missing = length; missing > 0; entry--) {
      const shift = starts[entry] - kept[entry];
      for (const least = kept[entry]; missing > least; missing--) bytes[missing - 1] = text[missing - 1 + shift];
    }
    return length;
  }

  placeOf(index: number): BytePlace {
    const { offset, starts } = this.pages[Math.floor(index / this.stringsPerPage)];
    return { part: this.part, offset: offset + starts[index % this.stringsPerPage] };
  }
}

/** @param check Is called for each page, and may throw. */
export async function readStringSection(input: HdtInput, part: string, check: () => void): Promise<StringSection> {
  input.part = part;
  const { place } = input;
  await readEncoding(input, FRONT_CODED, 'a string section');
  const size = await input.vbyte();
  const length = await input.vbyte();
  const blockSize = await input.vbyte();
  await input.endChecked();
  if (size > 0 && (blockSize === 0 || blockSize > LARGEST_BLOCK)) {
    throw input.fault(unsupported(`a block of ${blockSize} strings`), place);
  }

  const offsets = await holdList(input, await readArrayHead(input));
  const blockCount = size === 0 ? 0 : Math.ceil(size / blockSize);
  const hasEveryOffset = offsets.head.count === blockCount + 1 || (size === 0 && offsets.isDone);
  const blocksPerPage = Math.ceil(LEAST_STRINGS_PER_PAGE / blockSize);
  const pageEnds = hasEveryOffset ? pageEndsOf(offsets, blocksPerPage) : undefined;
  if (!pageEnds || (pageEnds.at(-1) ?? 0) !== length) {
    throw input.fault(`the offsets do not fit ${size} strings in ${length} bytes`, offsets.place);
  }

  const texts: Uint8Array[] = [];
  const textStart = input.offset;
  input.beginChecked(CRC32C);
  for (const end of pageEnds) {
    const text = await input.take(textStart + end - input.offset);
    input.hold(text.length);
    texts.push(text);
    check();
  }
  await input.endChecked();

  const stringsPerPage = blocksPerPage * blockSize;
  const pages = texts.map((text, page) => {
    check();
    const count = Math.min(stringsPerPage, size - page * stringsPerPage);
    return findStrings(input, { text, offset: textStart + (pageEnds[page - 1] ?? 0) }, count, blockSize);
  });
  return new StringSection(size, part, pages, stringsPerPage);
}

/** Nothing, unless the offsets rise from zero. */
function pageEndsOf(offsets: HeldList, blocksPerPage: number): number[] | undefined {
  if (!offsets.isDone && offsets.next() !== 0) return undefined;
  const ends: number[] = [];
  for (let blocks = 1, start = 0; !offsets.isDone; blocks++) {
    const end = offsets.next();
    if (end <= start) return undefined;
    if (blocks % blocksPerPage === 0 || offsets.isDone) ends.push(end);
    start = end;
  }
  return ends;
}

function findStrings(
  input: HdtInput,
  { text, offset }: Pick<TextPage, 'text' | 'offset'>,
  count: number,
  blockSize: number,
): TextPage {
  const faultAt = (position: number, problem: string) =>
    input.fault(problem, { part: input.part, offset: offset + Math.min(position, text.length) });
  input.hold(count * BYTES_PER_STRING);
  const page = { text, offset, starts: new Uint32Array(count), kept: new Uint32Array(count) };
  let position = 0;
  for (let entry = 0, length = 0; entry < count; entry++) {
    let kept = 0;
    for (let scale = 1, isLast = entry % blockSize === 0; !isLast && position < text.length; scale *= LAST_VBYTE) {
      isLast = text[position] >= LAST_VBYTE;
      kept += (text[position++] % LAST_VBYTE) * scale;
      if (kept > length || scale > GREATEST_SCALE) {
        throw faultAt(position - 1, 'a string keeps more bytes than the one before it has');
      }
    }
    const start = position;
    while (position < text.length && text[position] !== 0) position++;
    if (position === text.length) throw faultAt(start, 'a string has no end');
    page.starts[entry] = start;
    page.kept[entry] = kept;
    length = kept + position++ - start;
  }
  if (position < text.length) throw faultAt(position, 'the text has more strings than its section says');
  return page;
}
