import type { Backend } from '../backends/backend.js';
import type { NodeCache } from './node-cache.js';
import type { BlockId, Link } from './node.js';

/** About 32 MB. */
const MOST_WAITING_BLOCKS = 8192;
const BLOCKS_PER_FETCH = 256;
/** Two misses among the same siblings count as a pass over them if at most so many fetches lie between. */
const FETCHES_OF_ONE_PASS = 64;

type Fetched = Promise<Uint8Array | undefined>;

/**
 * Fetches blocks from a back end across a network, where 128 blocks cost little more than one.
 * A lone look-up fetches only its own block. What is fetched ahead waits undecoded, outside the cache.
 */
export class ReadAhead {
  readonly #waiting = new Map<BlockId, Fetched>();
  readonly #lastMiss = new WeakMap<readonly Link[], number>();
  #fetches = 0;

  constructor(
    private readonly backend: Backend,
    private readonly cache: NodeCache,
  ) {}

  /** @param isPass Whether the siblings after it are known to be wanted. */
  read(id: BlockId, siblings: readonly Link[] = [id], isPass = false): Fetched {
    const fetched = this.#waiting.get(id) ?? this.#fetch(id, this.#companionsOf(id, siblings, isPass));
    // Until it has come, others who want it share the fetch.
    return fetched.finally(() => this.#waiting.delete(id));
  }

  #companionsOf(id: BlockId, siblings: readonly Link[], isPass: boolean): BlockId[] {
    const followsAnother = this.#fetches - (this.#lastMiss.get(siblings) ?? -Infinity) <= FETCHES_OF_ONE_PASS;
    this.#lastMiss.set(siblings, this.#fetches);
    if (!isPass && !followsAnother) return [];

    const place = siblings.indexOf(id);
    const after = siblings.slice(place + 1, place + BLOCKS_PER_FETCH);
    const before = isPass ? [] : siblings.slice(Math.max(0, place - BLOCKS_PER_FETCH + after.length + 1), place);
    const ids = [...after, ...before].filter((link) => typeof link === 'number');
    return ids.filter((other) => !this.cache.has(other) && !this.#waiting.has(other));
  }

  #fetch(id: BlockId, companions: readonly BlockId[]): Fetched {
    this.#fetches++;
    const ids = [id, ...companions];
    const blocks = Promise.resolve(this.backend.readBlocks(ids));
    const fetched = ids.map((each, place) => {
      const block = blocks.then((all) => all[place]);
      this.#waiting.set(each, block);
      // A failure is for the one who asked. The others are fetched anew when they are wanted.
      block.catch(() => this.#waiting.delete(each));
      return block;
    });
    for (const oldest of this.#waiting.keys()) {
      if (this.#waiting.size <= MOST_WAITING_BLOCKS) break;
      this.#waiting.delete(oldest);
    }
    return fetched[0];
  }
}
