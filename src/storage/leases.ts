const NO_LEASE = 2n ** 62n;
const UNKNOWN = -1n;

/**
 * Memory through which the threads that share a store tell its writer the oldest version that each still reads.
 * In the last place, the writer tells them the newest version that there may be.
 */
export interface LeaseBoard {
  readonly memory: ArrayBufferLike;
  /** This thread's place on the board. */
  readonly slot: number;
}

/** Makes the memory of a `LeaseBoard` for this many threads, the writer included. */
export function createLeaseMemory(threads: number): SharedArrayBuffer {
  const memory = new SharedArrayBuffer((threads + 1) * BigInt64Array.BYTES_PER_ELEMENT);
  new BigInt64Array(memory).fill(NO_LEASE).fill(UNKNOWN, threads);
  return memory;
}

/** The versions of the root that are being read. */
export class Leases {
  readonly #holders = new Map<number, number>();
  readonly #board: BigInt64Array;
  readonly #newest: BigInt64Array;
  readonly #slot: number;

  constructor(board?: LeaseBoard) {
    const places = board ? new BigInt64Array(board.memory) : BigInt64Array.of(NO_LEASE, UNKNOWN);
    this.#board = places.subarray(0, -1);
    this.#newest = places.subarray(-1);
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

  /** For the only writer, before it commits: if it told afterwards, one thread could be behind what another has read. */
  announce(version: number): void {
    if (version > Atomics.load(this.#newest, 0)) Atomics.store(this.#newest, 0, BigInt(version));
  }

  /** False if that is not known. */
  isNewest(version: number): boolean {
    return Number(Atomics.load(this.#newest, 0)) === version;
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
