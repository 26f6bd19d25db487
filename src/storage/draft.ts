import type { Backend } from './backends/backend.js';
import type { BlockWriter } from './block-writer.js';
import type { BlockId } from './blocks/node.js';
import type { NodeSource } from './blocks/node-source.js';
import { type Sections, treesOf } from './section.js';
import { replacedBlocks } from './tree/tree-diff.js';

/** Lets work that is too large for memory write its blocks before it commits. End it by a commit or by `abandon`. */
export class Draft {
  readonly name = crypto.getRandomValues(new Uint32Array(3)).join('-');
  readonly #staged = new Set<BlockId>();
  #spilled: Sections = new Map();

  constructor(
    private readonly backend: Backend,
    private readonly source: NodeSource,
    private readonly writer: BlockWriter,
  ) {}

  get hasStaged(): boolean {
    return this.#staged.size > 0;
  }

  /** Moves the new nodes out of memory. Carry on from the result: what an earlier call returned is no longer readable. */
  async spill(sections: Sections): Promise<Sections> {
    const discarded = await this.stagedOutside(sections);
    const encoded = await this.writer.encode(sections);
    for (const { id } of encoded.blocks) this.#staged.add(id);
    await this.backend.stage(this.name, encoded.blocks, discarded);
    for (const id of discarded) {
      this.#staged.delete(id);
      this.source.cache.forget(id);
    }
    this.#spilled = encoded.sections;
    return encoded.sections;
  }

  /** The blocks that this draft has staged and that `sections` do not reach. */
  async stagedOutside(sections: Sections): Promise<BlockId[]> {
    if (!this.hasStaged) return [];
    const unreached = await replacedBlocks(this.source, treesOf(this.#spilled), treesOf(sections));
    return unreached.filter((id) => this.#staged.has(id));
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
}
