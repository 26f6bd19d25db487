import { CancelledError } from '../../base/errors.js';
import { createLeaseMemory, Leases } from '../../storage/leases.js';
import type { LocationOptions } from '../locations/open-location.js';

export const WRITER_SLOT = 0;

/** What can be told to a thread. */
export type ThreadedLocation = Omit<LocationOptions, 'plugins' | 'remote' | 'cacheBudget' | 'leaseBoard'>;

let lastKey = 0;

/** One opening of a location, which any thread may join when it gets a call for it. */
export class SharedStore {
  readonly key = ++lastKey;
  isClosed = false;
  readonly #leaseMemory: SharedArrayBuffer;

  constructor(
    private readonly options: ThreadedLocation,
    threads: number,
  ) {
    this.#leaseMemory = createLeaseMemory(threads);
  }

  /** For the writer that opens it first, and puts its model in force. */
  get firstOptions(): LocationOptions {
    return { ...this.options, leaseBoard: { memory: this.#leaseMemory, slot: WRITER_SLOT } };
  }

  /** For a reader, or for a writer in the place of one that has died. */
  optionsToJoin(slot: number): LocationOptions {
    const role = slot === WRITER_SLOT ? { resume: true } : { readOnly: true };
    const leaseBoard = { memory: this.#leaseMemory, slot };
    return { ...this.options, model: undefined, signal: undefined, onProgress: undefined, ...role, leaseBoard };
  }

  /** For a thread that has died. Starting its slot afresh ends its leases. */
  endLeasesOf(slot: number): void {
    new Leases({ memory: this.#leaseMemory, slot });
  }
}

export function storeClosed(): CancelledError {
  return new CancelledError('the repository has been closed');
}
