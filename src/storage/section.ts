import type { NodeSource } from './blocks/node-source.js';
import type { Layout } from './rows.js';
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

export function mapTrees(sections: Sections, replace: (tree: Tree) => Tree): Sections {
  const mapped = new Map<string, Section>();
  for (const [name, section] of sections) {
    const trees = Object.entries(section.trees).map(([treeName, tree]) => [treeName, replace(tree)] as const);
    mapped.set(name, section.withTrees(Object.fromEntries(trees)));
  }
  return mapped;
}
