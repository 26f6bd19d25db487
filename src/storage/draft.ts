import type { Backend, Block } from './backends/backend.js';
import type { BlockWriter } from './block-writer.js';
import type { NodeSource } from './blocks/node-source.js';
import type { BlockId, Link } from './blocks/node.js';
import { type Sections, treesOf, withSource } from './section.js';
import { replacedBlocks } from './tree/tree-diff.js';

/** Lets work that is too large for memory write its blocks before it commits. End it by a commit or by `abandon`. */
export class Draft {
  readonly name = crypto.getRandomValues(new Uint32Array(3)).join('-');
  readonly #staged = new Set<BlockId>();
  #spilled: Sections = new Map();
  /** Blocks that changes have staged since the last spill. */
  #stagedEarly: BlockId[] = [];
  /** Blocks that a reader of an earlier version still needs. */
  #held: ReadonlySet<BlockId> = new Set();
  /** Those of them that the last spill would have discarded. */
  #overdue: BlockId[] = [];
  #isDismissed = false;
  private readonly source: NodeSource;

  constructor(
    private readonly backend: Backend,
    source: NodeSource,
    private readonly writer: BlockWriter,
    /** Is called between the pieces of a large change, and may throw. */
    private readonly checkDeadline?: () => void,
  ) {
    this.source = source.stagingBy((links, staysCached) => this.#stageEarly(links, staysCached));
  }

  get hasStaged(): boolean {
    return this.#staged.size > 0;
  }

  /** The same contents, in trees whose large changes are staged while they are made. */
  adopt(sections: Sections): Sections {
    return withSource(sections, this.source);
  }

  /** Moves the new nodes out of memory. Carry on from the result: what an earlier call returned is no longer readable. */
  async spill(sections: Sections): Promise<Sections> {
    const unreached = await this.stagedOutside(sections);
    const discarded = unreached.filter((id) => !this.#held.has(id));
    const encoded = await this.writer.encode(sections, this.source);
    await this.#stage(encoded.blocks, discarded);
    // Large work seldom comes back to what it has read, and would fill the cache with it.
    this.source.cache.age();
    this.#spilled = encoded.sections;
    this.#stagedEarly = [];
    this.#overdue = unreached.filter((id) => this.#held.has(id));
    return encoded.sections;
  }

  /** What can be read now stays readable until `work` ends, however often it spills. */
  async holding(work: () => Promise<void>): Promise<void> {
    const heldBefore = this.#held;
    this.#held = new Set(this.#staged);
    try {
      await work();
    } finally {
      this.#held = heldBefore;
    }
  }

  /** The blocks that this draft has staged and that `sections` do not reach. */
  async stagedOutside(sections: Sections): Promise<BlockId[]> {
    if (!this.hasStaged) return [];
    const [earlier, later] = [treesOf(this.#spilled), treesOf(sections)];
    const replaced = await replacedBlocks(this.source, earlier, later);
    const dropped = this.#overdue.concat(replaced.filter((id) => this.#staged.has(id)));
    if (this.#stagedEarly.length === 0) return dropped;
    const gained = new Set(await replacedBlocks(this.source, later, earlier));
    return dropped.concat(this.#stagedEarly.filter((id) => !gained.has(id)));
  }

  /** For one that has staged nothing, and that no commit will name. Trees that it adopted now change in memory. */
  dismiss(): void {
    this.#isDismissed = true;
  }

  /** Harmless after a commit. It never throws: what it cannot delete goes when the store is next opened. */
  async abandon(): Promise<void> {
    if (!this.hasStaged) return;
    this.#staged.clear();
    try {
      await this.backend.abandon(this.name);
    } catch {
      // The error that ended the work is the one to report.
    }
  }

  async #stageEarly(links: readonly Link[], staysCached = false): Promise<Link[]> {
    if (this.#isDismissed) return [...links];
    this.checkDeadline?.();
    const { ids, blocks } = await this.writer.encodeNodes(links);
    await this.#stage(blocks, []);
    for (const { id, node } of blocks) {
      this.#stagedEarly.push(id);
      if (staysCached) this.source.cache.set(id, node);
    }
    return ids;
  }

  async #stage(blocks: readonly Block[], discarded: readonly BlockId[]): Promise<void> {
    for (const { id } of blocks) this.#staged.add(id);
    await this.backend.stage(this.name, blocks, discarded);
    for (const id of discarded) {
      this.#staged.delete(id);
      this.source.cache.forget(id);
    }
  }
}
