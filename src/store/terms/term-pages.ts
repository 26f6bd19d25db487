/**
 * The terms and values that have been read, in pages of consecutive ids. The way through a leaf of the dictionary is a
 * chain of objects, each of which misses the processor's cache. Here the misses of many rows overlap.
 */
import type { Term } from '../../rdf/terms.js';
import { NO_VALUE, ValueColumn } from '../../rdf/xsd/value-column.js';

const FIRST_UNSTORED_ID = 2 ** 31;
const ID_BITS_IN_PAGE = 10;
const PAGE_SIZE = 2 ** ID_BITS_IN_PAGE;
const ROW_MASK = PAGE_SIZE - 1;

const NO_TERMS = emptyTermPage();
const NO_VALUES = new ValueColumn(PAGE_SIZE);

export function isStored(id: number): boolean {
  return id !== 0 && id < FIRST_UNSTORED_ID;
}

function emptyTermPage(): (Term | undefined)[] {
  return new Array<Term | undefined>(PAGE_SIZE).fill(undefined);
}

export class TermPages {
  readonly #terms = [NO_TERMS];
  readonly #values = [NO_VALUES];

  /** Pages are given up with the cache's generation, so that they keep no more alive than it does. */
  constructor(readonly generation: number) {}

  /** Fills the rows whose terms are known, and tells whether all were. */
  copyTerms(ids: Uint32Array, terms: (Term | undefined)[]): boolean {
    const pages = this.#terms;
    let isComplete = true;
    for (let row = 0; row < ids.length; row++) {
      const page = ids[row] >>> ID_BITS_IN_PAGE;
      const term = page < pages.length ? pages[page][ids[row] & ROW_MASK] : undefined;
      terms[row] = term;
      if (term === undefined && isStored(ids[row])) isComplete = false;
    }
    return isComplete;
  }

  /** The same for values. */
  copyValues(ids: Uint32Array, { kinds, numbers }: ValueColumn): boolean {
    const pages = this.#values;
    let isComplete = true;
    for (let row = 0; row < ids.length; row++) {
      const page = ids[row] >>> ID_BITS_IN_PAGE;
      const values = page < pages.length ? pages[page] : NO_VALUES;
      const kind = values.kinds[ids[row] & ROW_MASK];
      kinds[row] = kind;
      numbers[row] = values.numbers[ids[row] & ROW_MASK];
      if (kind === NO_VALUE && isStored(ids[row])) isComplete = false;
    }
    return isComplete;
  }

  keepTerm(id: number, term: Term): void {
    const page = id >>> ID_BITS_IN_PAGE;
    while (page >= this.#terms.length) this.#terms.push(NO_TERMS);
    if (this.#terms[page] === NO_TERMS) this.#terms[page] = emptyTermPage();
    this.#terms[page][id & ROW_MASK] = term;
  }

  keepValue(id: number, kind: number, number: number): void {
    const page = id >>> ID_BITS_IN_PAGE;
    while (page >= this.#values.length) this.#values.push(NO_VALUES);
    if (this.#values[page] === NO_VALUES) this.#values[page] = new ValueColumn(PAGE_SIZE);
    this.#values[page].set(id & ROW_MASK, kind, number);
  }
}
