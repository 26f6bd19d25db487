/** Comparing trees in time proportional to their difference: a node that both sides have is never opened. */
import type { NodeSource } from '../blocks/node-source.js';
import type { BlockId, Link } from '../blocks/node.js';
import { compareRows } from '../rows/key-order.js';
import { RowsBuilder } from '../rows/rows-builder.js';
import { emptyRows, type Rows } from '../rows/rows.js';
import type { Tree } from './tree.js';

export interface RowChanges {
  readonly removed: Rows;
  readonly added: Rows;
}

/** The nodes of one level that only one side has, in key order. */
interface UnsharedLevel {
  readonly before: readonly Link[];
  readonly after: readonly Link[];
}

const ROWS_PER_DIFF = 65_536;

/** From the top level down to the leaves. Within a side, no node may belong to two trees. */
async function unsharedLevels(
  source: NodeSource,
  before: readonly Tree[],
  after: readonly Tree[],
): Promise<UnsharedLevel[]> {
  const levels: UnsharedLevel[] = [];
  let above: UnsharedLevel = { before: [], after: [] };
  for (let height = Math.max(0, ...[...before, ...after].map((tree) => tree.height)); height >= 0; height--) {
    const [beforeLinks, afterLinks] = [rootsAt(height, before), rootsAt(height, after)];
    for (let index = 0; index < Math.max(above.before.length, above.after.length); index++) {
      const [earlier, later] = [above.before.at(index), above.after.at(index)];
      const earlierChildren = earlier === undefined ? [] : (await source.get(earlier, above.before, true)).children;
      const laterChildren = later === undefined ? [] : (await source.get(later, above.after, true)).children;
      const { first, last } = sharedEnds(earlierChildren, laterChildren);
      for (let child = first; child < earlierChildren.length - last; child++) beforeLinks.add(earlierChildren[child]);
      for (let child = first; child < laterChildren.length - last; child++) afterLinks.add(laterChildren[child]);
    }
    above = {
      before: [...beforeLinks].filter((link) => !afterLinks.has(link)),
      after: [...afterLinks].filter((link) => !beforeLinks.has(link)),
    };
    levels.push(above);
  }
  return levels;
}

function rootsAt(height: number, trees: readonly Tree[]): Set<Link> {
  return new Set(trees.flatMap((tree) => (tree.height === height && tree.root !== undefined ? [tree.root] : [])));
}

/** How many links two branches share at each end. After a small change, that is nearly all of them. */
function sharedEnds(left: readonly Link[], right: readonly Link[]): { first: number; last: number } {
  const most = Math.min(left.length, right.length);
  let [first, last] = [0, 0];
  while (first < most && left[first] === right[first]) first++;
  while (first + last < most && left[left.length - 1 - last] === right[right.length - 1 - last]) last++;
  return { first, last };
}

/** The blocks that the trees `before` reach and the trees `after` do not. No leaf is read. */
export async function replacedBlocks(
  source: NodeSource,
  before: readonly Tree[],
  after: readonly Tree[],
): Promise<BlockId[]> {
  const levels = await unsharedLevels(source, before, after);
  return levels.flatMap((level) => level.before.filter((link) => typeof link === 'number'));
}

/** What changed between two versions of a tree, in key order. A row whose value changed is both removed and added. */
export async function* diffTrees(before: Tree, after: Tree): AsyncGenerator<RowChanges> {
  const { source, layout } = before;
  const levels = await unsharedLevels(source, [before], [after]);
  const leaves = levels[levels.length - 1];
  const left = new LeafReader(before, leaves.before);
  const right = new LeafReader(after, leaves.after);
  let [removed, added] = [new RowsBuilder(layout), new RowsBuilder(layout)];

  for (;;) {
    if (left.needsLeaf) await left.readLeaf();
    if (right.needsLeaf) await right.readLeaf();
    if (left.done && right.done) break;

    const order =
      left.done || right.done
        ? Number(left.done) - Number(right.done)
        : compareRows(layout, left.rows, left.index, right.rows, right.index);
    const differs = order !== 0 || !haveSameValue(left, right);
    if (order <= 0) left.step(differs ? removed : undefined);
    if (order >= 0) right.step(differs ? added : undefined);

    if (removed.size + added.size >= ROWS_PER_DIFF) {
      yield { removed: removed.build(), added: added.build() };
      [removed, added] = [new RowsBuilder(layout), new RowsBuilder(layout)];
    }
  }
  if (removed.size + added.size > 0) yield { removed: removed.build(), added: added.build() };
}

class LeafReader {
  rows: Rows;
  index = 0;
  #nextLeaf = 0;

  constructor(
    private readonly tree: Tree,
    private readonly leaves: readonly Link[],
  ) {
    this.rows = emptyRows(tree.layout);
  }

  get done(): boolean {
    return this.index === this.rows.size;
  }

  get needsLeaf(): boolean {
    return this.done && this.#nextLeaf < this.leaves.length;
  }

  async readLeaf(): Promise<void> {
    this.rows = (await this.tree.source.get(this.leaves[this.#nextLeaf++], this.leaves, true)).rows;
    this.index = 0;
  }

  step(copyTo: RowsBuilder | undefined): void {
    copyTo?.pushRange(this.rows, this.index, this.index + 1);
    this.index++;
  }
}

function haveSameValue(left: LeafReader, right: LeafReader): boolean {
  return (
    left.rows.texts?.[left.index] === right.rows.texts?.[right.index] &&
    left.rows.columns.every((column, index) => column[left.index] === right.rows.columns[index][right.index])
  );
}
