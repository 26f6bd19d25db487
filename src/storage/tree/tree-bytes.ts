import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Backend } from '../backends/backend.js';
import type { BlockId, Link } from '../blocks/node.js';
import type { Tree } from './tree.js';

/**
 * Measures the blocks of committed trees. Blocks never change, so it remembers the sum under each lowest branch, and
 * the next measurement reads leaves only under the branches that have been replaced.
 */
export class TreeBytes {
  #earlier = new Map<Link, number>();

  constructor(private readonly backend: Pick<Backend, 'readBlocks'>) {}

  /** The bytes of each group of trees. What is not among them is forgotten. */
  async measure(groups: readonly (readonly Tree[])[]): Promise<number[]> {
    const lowestBranches = new Map<Link, number>();

    const bytesFrom = async (link: Link, height: number, tree: Tree): Promise<number> => {
      if (height === 0) return this.#bytesOf([link]);
      if (height === 1) {
        const bytes = this.#earlier.get(link) ?? (await this.#bytesWithLeaves(link, tree));
        lowestBranches.set(link, bytes);
        return bytes;
      }
      let bytes = await this.#bytesOf([link]);
      for (const child of (await tree.source.get(link)).children) bytes += await bytesFrom(child, height - 1, tree);
      return bytes;
    };

    const sums: number[] = [];
    for (const trees of groups) {
      let sum = 0;
      for (const tree of trees) sum += tree.root === undefined ? 0 : await bytesFrom(tree.root, tree.height, tree);
      sums.push(sum);
    }
    this.#earlier = lowestBranches;
    return sums;
  }

  async #bytesWithLeaves(branch: Link, tree: Tree): Promise<number> {
    await yieldToEventLoop();
    return this.#bytesOf([branch, ...(await tree.source.get(branch)).children]);
  }

  async #bytesOf(links: readonly Link[]): Promise<number> {
    const blocks = await this.backend.readBlocks(links.filter((link): link is BlockId => typeof link === 'number'));
    return blocks.reduce((total, block) => total + (block?.length ?? 0), 0);
  }
}
