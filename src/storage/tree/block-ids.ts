import type { BlockId, Link } from '../blocks/node.js';
import type { Tree } from './tree.js';

export interface BlockRun {
  readonly ids: readonly BlockId[];
  /** 0 for leaves. */
  readonly height: number;
}

/** The blocks of a committed tree, a run of siblings at a time. The leaves come in key order, and are not read. */
export async function* blockRuns(tree: Tree): AsyncGenerator<BlockRun> {
  async function* runsFrom(links: readonly Link[], height: number): AsyncGenerator<BlockRun> {
    yield { ids: links.filter((link) => typeof link === 'number'), height };
    if (height === 0) return;
    for (const link of links) yield* runsFrom((await tree.source.get(link, links, true)).children, height - 1);
  }
  if (tree.root !== undefined) yield* runsFrom([tree.root], tree.height);
}
