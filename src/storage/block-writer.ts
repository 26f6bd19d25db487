import type { Backend, Block } from './backends/backend.js';
import { bindToAddress } from './blocks/checksum.js';
import { takeBlock } from './blocks/early-encoding.js';
import type { NodeSource } from './blocks/node-source.js';
import type { BlockId, Link, TreeNode } from './blocks/node.js';
import { type Sections, treesOf, withSource } from './section.js';

/** Each reservation is a flush to disk, so take many ids at once. */
const IDS_PER_RESERVATION = 65_536;

export interface NewBlock extends Block {
  readonly node: TreeNode;
}

/** Turns the nodes that exist only in memory into blocks. */
export class BlockWriter {
  #nextId = 0;
  #endOfIds = 0;

  constructor(private readonly backend: Backend) {}

  /** The new blocks, and the same sections on `source` with every node named by its id. Nothing is stored yet. */
  async encode(sections: Sections, source: NodeSource): Promise<{ sections: Sections; blocks: NewBlock[] }> {
    const { save, blocks } = await this.#saverOf(treesOf(sections).map(({ root }) => root));
    return { sections: withSource(sections, source, ({ root }) => root && save(root)), blocks };
  }

  /** Like `encode`, for nodes that are in no tree yet. */
  async encodeNodes(links: readonly Link[]): Promise<{ ids: BlockId[]; blocks: NewBlock[] }> {
    const { save, blocks } = await this.#saverOf(links);
    return { ids: links.map(save), blocks };
  }

  /** `save` gives the id of one of these nodes, and adds what is new below it to `blocks`. */
  async #saverOf(tops: readonly (Link | undefined)[]): Promise<{ save: (link: Link) => BlockId; blocks: NewBlock[] }> {
    const firstId = await this.#takeIds(tops.reduce((total: number, top) => total + countUnsaved(top), 0));
    const blocks: NewBlock[] = [];
    const save = (link: Link): BlockId => {
      if (typeof link === 'number') return link;
      const node = { rows: link.rows, children: link.children.map(save), counts: link.counts };
      const id = firstId + blocks.length;
      blocks.push({ id, bytes: bindToAddress(takeBlock(node), id), node });
      return id;
    };
    return { save, blocks };
  }

  async #takeIds(count: number): Promise<BlockId> {
    if (this.#nextId + count > this.#endOfIds) {
      const reserved = count + IDS_PER_RESERVATION;
      this.#nextId = await this.backend.reserveIds(reserved);
      this.#endOfIds = this.#nextId + reserved;
    }
    this.#nextId += count;
    return this.#nextId - count;
  }
}

function countUnsaved(link: Link | undefined): number {
  if (typeof link !== 'object') return 0;
  return link.children.reduce((total: number, child) => total + countUnsaved(child), 1);
}
