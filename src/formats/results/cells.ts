import type { Term } from '../../rdf/terms.js';
import type { IdSpace } from './answer.js';

const ID_BITS_IN_PAGE = 9;
const PAGE_IDS = 1 << ID_BITS_IN_PAGE;
const SHARE_OF_CACHE = 1 / 8;
const LEAST_CAPACITY = 2 ** 20;
const MOST_CAPACITY = 2 ** 28;
const WORD = 8;
/** Cells are copied this many bytes at a time, so a copy may run a little past a cell's end. */
const STRIDE = 4 * WORD;

const encoder = new TextEncoder();

/** How a format writes a term. */
export type TermWriter = (term: Term) => string;

/** Numbered runs of UTF-8 in one buffer. A stored term is written once, and its cell copied from then on. */
export class Cells {
  #bytes = new Uint8Array(1024);
  /** Cell n is the bytes from `#starts[n]` to `#starts[n + 1]`. Cell 0 is empty. */
  #starts = new Uint32Array(16);
  #count = 1;
  /** The last cells, until they are encoded in one call. */
  #unencoded: string[] = [];
  readonly #cellsByText = new Map<string, number>();
  /** The cell of each stored term. V8 keeps this as a table if the pages in use are far apart. */
  readonly #pages: (Uint32Array | undefined)[] = [];
  #pageCount = 0;

  constructor(
    private readonly write: TermWriter,
    private readonly capacity: number,
  ) {}

  get isFull(): boolean {
    return this.#starts[this.#count - this.#unencoded.length] + 4 * PAGE_IDS * this.#pageCount > this.capacity;
  }

  ofText(text: string): number {
    let cell = text ? this.#cellsByText.get(text) : 0;
    if (cell === undefined) this.#cellsByText.set(text, (cell = this.#add(text)));
    return cell;
  }

  ofTerm(term: Term): number {
    return this.#add(this.write(term));
  }

  ofStoredTerm(term: Term, id: number): number {
    const page = (this.#pages[id >>> ID_BITS_IN_PAGE] ??= this.#newPage());
    return (page[id & (PAGE_IDS - 1)] ||= this.ofTerm(term));
  }

  /** The bytes of a cell; about that, while it waits to be encoded. */
  sizeOf(cell: number): number {
    const encodedCount = this.#count - this.#unencoded.length;
    return cell < encodedCount
      ? this.#starts[cell + 1] - this.#starts[cell]
      : this.#unencoded[cell - encodedCount].length;
  }

  /** The first `count` of these cells, one after the other. */
  join(cells: Uint32Array, count: number): Uint8Array {
    this.#encode();
    const starts = this.#starts;
    let size = 0;
    for (let index = 0; index < count; index++) size += starts[cells[index] + 1] - starts[cells[index]];
    const joined = new ArrayBuffer(size);
    copyCells(new DataView(this.#bytes.buffer), starts, cells.subarray(0, count), new DataView(joined));
    return new Uint8Array(joined);
  }

  #newPage(): Uint32Array {
    this.#pageCount++;
    return new Uint32Array(PAGE_IDS);
  }

  #add(text: string): number {
    this.#unencoded.push(text);
    return this.#count++;
  }

  #encode(): void {
    const texts = this.#unencoded;
    if (texts.length === 0) return;
    const whole = texts.join('');
    let cell = this.#count - texts.length;
    let end = this.#starts[cell];
    this.#makeRoom(end + 3 * whole.length + STRIDE);
    const isAscii = encoder.encodeInto(whole, this.#bytes.subarray(end)).written === whole.length;
    for (const text of texts) {
      end += isAscii ? text.length : encoder.encodeInto(text, this.#bytes.subarray(end)).written;
      this.#starts[++cell] = end;
    }
    this.#unencoded = [];
  }

  #makeRoom(size: number): void {
    if (size > this.#bytes.length) {
      const bytes = new Uint8Array(Math.max(size, 2 * this.#bytes.length));
      bytes.set(this.#bytes);
      this.#bytes = bytes;
    }
    if (this.#count >= this.#starts.length) {
      const starts = new Uint32Array(2 * this.#count);
      starts.set(this.#starts);
      this.#starts = starts;
    }
  }
}

/** Far quicker than `set` on short runs. No UTF-8 reads as a little-endian NaN, whose bits might not survive. */
function copyCells(source: DataView, starts: Uint32Array, cells: Uint32Array, target: DataView): void {
  const lastStride = target.byteLength - STRIDE;
  let offset = 0;
  for (let index = 0; index < cells.length; index++) {
    let from = starts[cells[index]];
    const end = offset + starts[cells[index] + 1] - from;
    for (; offset < end && offset <= lastStride; offset += STRIDE, from += STRIDE) {
      target.setFloat64(offset, source.getFloat64(from, true), true);
      target.setFloat64(offset + WORD, source.getFloat64(from + WORD, true), true);
      target.setFloat64(offset + 2 * WORD, source.getFloat64(from + 2 * WORD, true), true);
      target.setFloat64(offset + 3 * WORD, source.getFloat64(from + 3 * WORD, true), true);
    }
    while (offset < end) target.setUint8(offset++, source.getUint8(from++));
    offset = end;
  }
}

const cellsBySpace = new WeakMap<object, Map<TermWriter, Cells>>();

/** Those that the answers from one version of a store share. Full ones are replaced, so ask again for each piece. */
export function cellsOf(space: IdSpace, write: TermWriter): Cells {
  const { holder = space } = space;
  const byWriter = cellsBySpace.get(holder) ?? new Map<TermWriter, Cells>();
  const known = byWriter.get(write);
  if (known && !known.isFull) return known;
  const capacity = Math.min(MOST_CAPACITY, Math.max(LEAST_CAPACITY, space.cacheBytes * SHARE_OF_CACHE));
  const cells = new Cells(write, capacity);
  cellsBySpace.set(holder, byWriter.set(write, cells));
  return cells;
}
