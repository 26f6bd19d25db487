import { StorageError } from '../../rdf/errors.js';
import type { Backend } from '../backends/backend.js';
import type { MaybePromise } from '../maybe-promise.js';
import { decodeBlock } from './block-codec.js';
import { type BlockId, isLeaf, type Link, type NodeLimits, type TreeNode } from './node.js';
import type { NodeCache } from './node-cache.js';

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
  ) {}

  stagingBy(stage: Stage): NodeSource {
    return new NodeSource(this.backend, this.cache, this.limits, stage);
  }

  /** The same blocks, but the leaves that are read through it do not enter the cache. */
  passing(): NodeSource {
    return new NodeSource(this.backend, this.cache, this.limits, this.stage, false);
  }

  get(link: Link): MaybePromise<TreeNode> {
    if (typeof link !== 'number') return link;
    return this.cache.get(link) ?? this.#read(link);
  }

  #read(id: BlockId): MaybePromise<TreeNode> {
    const blocks = this.backend.readBlocks([id]);
    return blocks instanceof Promise ? blocks.then(([block]) => this.#decode(id, block)) : this.#decode(id, blocks[0]);
  }

  #decode(id: BlockId, block: Uint8Array | undefined): TreeNode {
    if (!block) throw new StorageError(`the store is damaged: block ${id} is missing`);
    const node = decodeBlock(id, block);
    if (this.cachesLeaves || !isLeaf(node)) this.cache.set(id, node);
    return node;
  }
}
