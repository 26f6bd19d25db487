const NO_LEASE = 2n ** 62n;

/** Memory through which the threads that share a store tell its writer the oldest version that each still reads. */
export interface LeaseBoard {
  readonly memory: ArrayBufferLike;
  /** This thread's place on the board. */
  readonly slot: number;
}

/** Makes the memory of a `LeaseBoard` for this many threads, the writer included. */
export function createLeaseMemory(threads: number): SharedArrayBuffer {
  const memory = new SharedArrayBuffer(threads * BigInt64Array.BYTES_PER_ELEMENT);
  new BigInt64Array(memory).fill(NO_LEASE);
  return memory;
}

/** The versions of the root that are being read. */
export class Leases {
  readonly #holders = new Map<number, number>();
  readonly #board: BigInt64Array;
  readonly #slot: number;

  constructor(board?: LeaseBoard) {
    this.#board = board ? new BigInt64Array(board.memory) : new BigInt64Array(1);
    this.#slot = board?.slot ?? 0;
    this.#publish();
  }

  /** Returns the function that ends the lease. Calling it again does nothing. */
  hold(version: number): () => void {
    this.#count(version, 1);
    let isHeld = true;
    return () => {
      if (isHeld) this.#count(version, -1);
      isHeld = false;
    };
  }

  /** The oldest version that any thread reads; beyond every version if none does. */
  oldest(): number {
    return Math.min(...Array.from(this.#board.keys(), (slot) => Number(Atomics.load(this.#board, slot))));
  }

  #count(version: number, change: number): void {
    const holders = (this.#holders.get(version) ?? 0) + change;
    if (holders === 0) this.#holders.delete(version);
    else this.#holders.set(version, holders);
    this.#publish();
  }

  #publish(): void {
    Atomics.store(
      this.#board,
      this.#slot,
      this.#holders.size === 0 ? NO_LEASE : BigInt(Math.min(...this.#holders.keys())),
    );
  }
}
