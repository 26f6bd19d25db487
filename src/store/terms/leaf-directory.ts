import type { IdSpace } from '../../formats/results/answer.js';
import type { NodeCache } from '../../storage/blocks/node-cache.js';
import type { Tree } from '../../storage/tree/tree.js';
import { NO_LEAF, type TermLeaf } from './term-leaf.js';
import type { TermPages } from './term-pages.js';

/** The directory has a slot for every 32nd id. Ids that are 2^22 apart share one. */
const ID_BITS_IN_SLOT = 5;
const MOST_SLOTS = 2 ** 17;

/** Leaves know a version by its number, so that they do not keep alive what others have attached to it. */
export interface Version extends IdSpace {
  readonly number: number;
  pages?: TermPages;
}

/** Finds the leaf of an id without a walk down the tree. It forgets its leaves when the cache may have. */
export class LeafDirectory {
  #slots: TermLeaf[] = [NO_LEAF];
  #generation = -1;
  #root: number | undefined;
  #version: Version | undefined;
  #versionCount = 0;

  constructor(private readonly cache: NodeCache) {
    // An idle store is never asked for a term, which is when it would otherwise let go.
    cache.onEmptied = () => {
      this.#slots = [NO_LEAF];
      if (this.#version) Object.assign(this.#version, { pages: undefined, holder: {} });
    };
  }

  /** A draft may be given up and its ids used again, so only the readers of one saved root share a version. */
  versionOf({ root }: Tree): Version {
    if (typeof root !== 'number') return { number: ++this.#versionCount, cacheBytes: 0 };
    if (root !== this.#root || !this.#version) {
      this.#version = { number: ++this.#versionCount, cacheBytes: this.cache.capacityBytes };
    }
    this.#root = root;
    return this.#version;
  }

  find(id: number, version: Version): TermLeaf | undefined {
    const slots = this.#slots;
    const slot = id >>> ID_BITS_IN_SLOT;
    let leaf = slots[slot & (slots.length - 1)];
    if (!leaf.has(id)) leaf = slots[(slot + 1) & (slots.length - 1)];
    return leaf.has(id) && leaf.version === version.number ? leaf : undefined;
  }

  add(leaf: TermLeaf, termCount: number): void {
    let length = this.#slots.length;
    while (length < MOST_SLOTS && length <= Math.max(termCount, leaf.endId) >>> ID_BITS_IN_SLOT) length *= 2;
    if (length > this.#slots.length || this.#generation !== this.cache.generation) {
      this.#slots = new Array<TermLeaf>(length).fill(NO_LEAF);
      this.#generation = this.cache.generation;
    }
    if (leaf.hasGaps) {
      for (const id of leaf.rows.columns[0]) this.#slots[(id >>> ID_BITS_IN_SLOT) & (length - 1)] = leaf;
      return;
    }
    const lastSlot = (leaf.endId - 1) >>> ID_BITS_IN_SLOT;
    for (let slot = ((leaf.firstId - 1) >>> ID_BITS_IN_SLOT) + 1; slot <= lastSlot; slot++) {
      this.#slots[slot & (length - 1)] = leaf;
    }
  }
}
