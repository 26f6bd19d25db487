/**
 * Bounds the memory of one query or update. Typed arrays lie outside V8's heap limit, and the heap is shared with other
 * queries, so nothing is measured: whatever grows with the data says what it takes, if possible before it does.
 */
import { MemoryError } from '../base/errors.js';
import { type Limits, pastLimit } from '../base/limits.js';
import type { Term } from '../rdf/terms.js';

const BYTES_PER_TERM = 96;
/** V8 takes one if the whole text is Latin-1, which would cost a pass to find out. */
export const BYTES_PER_CHARACTER = 2;

export class MemoryBudget {
  #held = 0;

  /** Without limits, there is room for anything. */
  constructor(private readonly limits?: Limits) {}

  /** @param purpose What the memory is for, as the error should name it. */
  hold(purpose: string): Holding {
    return new Holding((bytes) => {
      if (bytes > 0) this.checkRoom(bytes, purpose);
      this.#held += bytes;
    });
  }

  /** Throws unless this much fits beside all that is held. For memory that is let go before anything else grows. */
  checkRoom(bytes: number, purpose: string): void {
    const { limits } = this;
    if (!limits || this.#held + bytes <= limits.queryMemory) return;
    throw new MemoryError(pastLimit(`the request has no room for ${purpose}`, 'queryMemory', limits));
  }
}

/** The share of a budget that one structure takes. */
export class Holding {
  #bytes = 0;

  constructor(private readonly charge: (bytes: number) => void) {}

  get bytes(): number {
    return this.#bytes;
  }

  add(bytes: number): void {
    this.charge(bytes);
    this.#bytes += bytes;
  }

  set(bytes: number): void {
    this.add(bytes - this.#bytes);
  }

  release(): void {
    this.set(0);
  }
}

export function bytesOfTerm(term: Term): number {
  return BYTES_PER_TERM + BYTES_PER_CHARACTER * term.value.length;
}

export function bytesOfTerms(terms: ArrayLike<Term | undefined>, start = 0): number {
  let bytes = 0;
  for (let index = start; index < terms.length; index++) {
    const term = terms[index];
    if (term) bytes += bytesOfTerm(term);
  }
  return bytes;
}
