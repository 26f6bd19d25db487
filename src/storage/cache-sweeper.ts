import type { NodeSource } from './blocks/node-source.js';
import type { BlockId, Link } from './blocks/node.js';
import { type Sections, treesOf } from './section.js';

const FEWEST_BYTES_PER_SWEEP = 4 * 2 ** 20;

/**
 * A writer drops from its cache the blocks that it replaces. A reader is not told of them, so under steady writes its
 * cache would fill up with blocks that no query can reach.
 */
export class CacheSweeper {
  #keptBytes = 0;
  #isSweeping = false;

  constructor(private readonly source: NodeSource) {}

  /** A sweep reads every branch, so it waits until the cache has grown by half, and by a byte for each row. */
  isDue(sections: Sections): boolean {
    const { bytes } = this.source.cache;
    this.#keptBytes = Math.min(this.#keptBytes, bytes);
    const growth = bytes - this.#keptBytes;
    if (this.#isSweeping || growth < Math.max(FEWEST_BYTES_PER_SWEEP, this.#keptBytes / 2)) return false;
    return growth > treesOf(sections).reduce((rows, { size }) => rows + size, 0);
  }

  /** Keeps only the blocks of these sections, which must be leased. A query on an older version reads its own again. */
  async sweep(sections: Sections): Promise<void> {
    const { cache } = this.source;
    this.#isSweeping = true;
    try {
      const reached = new Set<BlockId>();
      for (const { root, height } of treesOf(sections))
        await this.#reach(root === undefined ? [] : [root], height, reached);
      cache.keepOnly(reached);
    } catch {
      // A damaged branch is for the query that needs it to report.
    } finally {
      this.#keptBytes = cache.bytes;
      this.#isSweeping = false;
    }
  }

  async #reach(links: readonly Link[], height: number, reached: Set<BlockId>): Promise<void> {
    for (const link of links) {
      if (height > 0) await this.#reach((await this.source.get(link, links, true)).children, height - 1, reached);
      if (typeof link === 'number' && this.source.cache.has(link)) reached.add(link);
    }
  }
}
