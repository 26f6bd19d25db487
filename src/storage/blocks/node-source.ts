import type { MaybePromise } from '../../base/maybe-promise.js';
import type { Backend } from '../backends/backend.js';
import { damagedStore } from '../damage.js';
import { decodeBlock } from './block-codec.js';
import type { NodeCache } from './node-cache.js';
import { type BlockId, isLeaf, type Link, type NodeLimits, type TreeNode } from './node.js';
import { ReadAhead } from './read-ahead.js';

/** Stores new nodes ahead of their commit, and gives the links to use in their place. */
export type Stage = (links: readonly Link[], staysCached?: boolean) => Promise<Link[]>;

/** Where the trees of one store get their nodes: the cache, or else the back end. */
export class NodeSource {
  constructor(
    private readonly backend: Backend,
    readonly cache: NodeCache,
    readonly limits: NodeLimits,
    /** Only a draft's source has it. */
    readonly stage?: Stage,
    readonly cachesLeaves = true,
    private readonly readAhead = backend.isRemote ? new ReadAhead(backend, cache) : undefined,
  ) {}

  stagingBy(stage: Stage): NodeSource {
    return new NodeSource(this.backend, this.cache, this.limits, stage, true, this.readAhead);
  }

  /** The same blocks, but the leaves that are read through it do not enter the cache. */
  passing(): NodeSource {
    return new NodeSource(this.backend, this.cache, this.limits, this.stage, false, this.readAhead);
  }

  /**
   * @param siblings The list that the link is from, which a remote back end may fetch with it.
   * @param isPass Whether those after it will be wanted too.
   */
  get(link: Link, siblings?: readonly Link[], isPass?: boolean): MaybePromise<TreeNode> {
    if (typeof link !== 'number') return link;
    return this.cache.get(link) ?? this.#read(link, siblings, isPass);
  }

  #read(id: BlockId, siblings?: readonly Link[], isPass?: boolean): MaybePromise<TreeNode> {
    if (this.readAhead) return this.#fetched(id, this.readAhead.read(id, siblings, isPass));
    const blocks = this.backend.readBlocks([id]);
    return blocks instanceof Promise ? blocks.then(([block]) => this.#decode(id, block)) : this.#decode(id, blocks[0]);
  }

  async #fetched(id: BlockId, fetching: Promise<Uint8Array | undefined>): Promise<TreeNode> {
    const block = await fetching;
    const excuse = block ? undefined : await this.backend.explainMissingBlock?.();
    if (excuse) throw excuse;
    return this.cache.get(id) ?? this.#decode(id, block);
  }

  #decode(id: BlockId, block: Uint8Array | undefined): TreeNode {
    if (!block) throw damagedStore(`block ${id} is missing`);
    const node = decodeBlock(id, block);
    if (this.cachesLeaves || !isLeaf(node)) this.cache.set(id, node);
    return node;
  }
}
