import type { NodeSource } from './blocks/node-source.js';
import type { Link } from './blocks/node.js';
import type { Layout } from './rows/rows.js';
import { Tree } from './tree/tree.js';

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json | undefined };

/** One owner's part of the root: named trees, and a little data beside them. The core store has one, as has each index. */
export class Section {
  constructor(
    readonly source: NodeSource,
    readonly trees: Readonly<Record<string, Tree>> = {},
    /** Written again with every commit, so keep it small. */
    readonly data: Json = null,
  ) {}

  /** The tree of this name, or an empty one. */
  tree(name: string, layout: Layout): Tree {
    return this.trees[name] ?? new Tree(this.source, layout);
  }

  withTrees(trees: Readonly<Record<string, Tree>>): Section {
    return new Section(this.source, { ...this.trees, ...trees }, this.data);
  }

  withData(data: Json): Section {
    return new Section(this.source, this.trees, data);
  }
}

/** Everything that a store holds at one moment. No two of its trees may share a node. */
export type Sections = ReadonlyMap<string, Section>;

export function treesOf(sections: Sections): Tree[] {
  return [...sections.values()].flatMap((section) => Object.values(section.trees));
}

/** The same contents, read through `source`. `rootOf` may name each tree's top node by another link. */
export function withSource(
  sections: Sections,
  source: NodeSource,
  rootOf = (tree: Tree): Link | undefined => tree.root,
): Sections {
  const moved = new Map<string, Section>();
  for (const [name, section] of sections) {
    const trees = Object.entries(section.trees).map(
      ([treeName, tree]) => [treeName, new Tree(source, tree.layout, rootOf(tree), tree.height, tree.size)] as const,
    );
    moved.set(name, new Section(source, Object.fromEntries(trees), section.data));
  }
  return moved;
}
