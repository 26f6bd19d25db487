import { endOfRun, firstAtLeast } from '../../../storage/rows/column-search.js';
import { gather, type Rows } from '../../../storage/rows/rows.js';
import { type Batch, BATCH_SIZE } from '../../batch.js';
import { type AccessPath, valueAt } from './access-path.js';

/** Rows that tests reject fill no batch, so their number must bound the time between two looks at the deadline. */
const MOST_ROWS_TESTED_AT_ONCE = 65_536;

/** V8 keeps typed arrays of up to 64 bytes on its own heap, where they are far cheaper to make. */
export const LONGEST_ARRAY_ON_HEAP = 16;

/** Where in their leaf the latest matches are. It is emptied before any wait, so all joins can share it. */
const positions = new Uint32Array(BATCH_SIZE);

const NO_ROWS = new Uint32Array(0);

/** The pairs of an input row and a quad that make the next batch of a join. */
export class Matches {
  /** After `narrow`: where the quads with the whole prefix begin and end. */
  start = 0;
  end = 0;
  #size = 0;
  /** So many matches have had their values copied out of their leaf. */
  #copied = 0;
  #tested = 0;
  #inputRows = NO_ROWS;
  #outputs: Uint32Array[] = [];
  #lastMatchedRow = -1;

  constructor(
    readonly input: Batch,
    readonly path: AccessPath,
    private readonly drops: readonly string[],
    /** One match for an input row is as good as many. */
    private readonly stopsAtFirst: boolean,
  ) {}

  get isFull(): boolean {
    return this.#size === this.#inputRows.length || this.#tested >= MOST_ROWS_TESTED_AT_ONCE;
  }

  /** Starts a batch of at most `capacity` rows. */
  begin(capacity: number): void {
    if (this.#inputRows.length !== capacity) this.#inputRows = new Uint32Array(capacity);
    this.#outputs = this.path.outputs.map(() => new Uint32Array(capacity));
    this.#size = this.#copied = this.#tested = 0;
  }

  /** Among quads that have the input row's first key, finds those that have the rest of its prefix. */
  narrow(quads: Rows, start: number, end: number, inputRow: number): void {
    const { prefix, constants } = this.path;
    for (let index = constants.length + 1; index < prefix.length; index++) {
      const column = quads.columns[index];
      const value = valueAt(prefix[index], inputRow);
      start = firstAtLeast(column, value, start, end);
      end = endOfRun(column, value, start, end);
    }
    this.start = start;
    this.end = end;
  }

  /** Whether the row needs no further match. */
  isSettled(inputRow: number): boolean {
    return this.stopsAtFirst && this.#lastMatchedRow === inputRow;
  }

  /** Pairs the input row with the quads from `start` on. Returns how far it got, which is short of `end` once it is full. */
  add(quads: Rows, start: number, end: number, inputRow: number): number {
    if (this.stopsAtFirst || this.path.tests.length > 0) return this.#addPassing(quads, start, end, inputRow);
    const inputRows = this.#inputRows;
    let size = this.#size;
    const stop = Math.min(end, start + inputRows.length - size);
    for (let index = start; index < stop; index++) {
      positions[size] = index;
      inputRows[size++] = inputRow;
    }
    this.#size = size;
    return stop;
  }

  /** Must follow the calls of `add` for these quads, before any others and before any wait. */
  copyValues(quads: Rows): void {
    const { outputs } = this.path;
    const size = this.#size;
    for (let output = 0; output < outputs.length; output++) {
      const source = quads.columns[outputs[output].column];
      const target = this.#outputs[output];
      for (let match = this.#copied; match < size; match++) target[match] = source[positions[match]];
    }
    this.#copied = size;
  }

  take(): Batch {
    const size = this.#size;
    const columns = new Map<string, Uint32Array>();
    if (size === 0) return { size, columns };
    const inputRows = firstOf(this.#inputRows, size);
    // Where each row has one match, as in most of a star, the input's columns are passed on as they are.
    const isOneToOne = size === this.input.size && isIdentity(inputRows);
    this.input.columns.forEach((column, variable) => {
      if (!this.drops.includes(variable)) columns.set(variable, isOneToOne ? column : gather(column, inputRows));
    });
    this.path.outputs.forEach(({ variable }, index) => columns.set(variable, firstOf(this.#outputs[index], size)));
    return { size, columns };
  }

  #addPassing(quads: Rows, start: number, end: number, inputRow: number): number {
    const { tests } = this.path;
    for (let index = start; index < end; index++) {
      if (this.isFull) return index;
      this.#tested++;
      let passed = 0;
      while (passed < tests.length && tests[passed](quads, index, inputRow)) passed++;
      if (passed < tests.length) continue;
      positions[this.#size] = index;
      this.#inputRows[this.#size++] = this.#lastMatchedRow = inputRow;
      if (this.stopsAtFirst) break;
    }
    return end;
  }
}

/** A few values are copied: a view would keep a large array alive, and would move a small one off V8's heap. */
function firstOf(values: Uint32Array, count: number): Uint32Array {
  if (count === values.length) return values;
  return count <= LONGEST_ARRAY_ON_HEAP || 2 * count < values.length
    ? values.slice(0, count)
    : values.subarray(0, count);
}

function isIdentity(rows: Uint32Array): boolean {
  for (let index = 0; index < rows.length; index++) {
    if (rows[index] !== index) return false;
  }
  return true;
}
