import type { Deadline } from '../../base/deadline.js';
import type { Prefix } from '../../storage/rows/key-order.js';
import { Uint32List } from '../../storage/rows/rows-builder.js';
import { filterRows, type Rows } from '../../storage/rows/rows.js';
import { sortRows } from '../../storage/rows/sort-rows.js';
import type { Section } from '../../storage/section.js';
import { diffTrees } from '../../storage/tree/tree-diff.js';
import type { Tree } from '../../storage/tree/tree.js';
import { NO_TERM } from '../terms/dictionary.js';
import {
  fromOrder,
  GRAPH,
  GSPO,
  knownPrefixLength,
  ordersStartingWith,
  OSPG,
  POSG,
  PSOG,
  QUAD_LAYOUT,
  type QuadOrder,
  type QuadRows,
  SPOG,
  toOrder,
} from './quad-orders.js';

/** An absent position matches anything. `graph: NO_TERM` is the default graph. */
export interface IdPattern {
  readonly subject?: number;
  readonly predicate?: number;
  readonly object?: number;
  readonly graph?: number;
}

/** What really came and went: no quad is on both sides. Each side is sorted by subject, predicate, object and graph. */
export interface QuadChanges {
  readonly removed: QuadRows;
  readonly added: QuadRows;
}

/** The quads of one version of the store, as term ids. */
export class QuadSet {
  constructor(readonly section: Section) {}

  get size(): number {
    return this.tree(SPOG).size;
  }

  /** How many quads are in named graphs. */
  get namedSize(): number {
    return this.tree(GSPO).size;
  }

  tree(order: QuadOrder): Tree {
    return this.section.tree(order.name, QUAD_LAYOUT);
  }

  /** With no position given, or only the subject or the graph, they come sorted by subject, predicate and object. */
  async *match({ subject, predicate, object, graph }: IdPattern = {}): AsyncGenerator<QuadRows> {
    const wanted = [subject, predicate, object, graph];
    const { order, prefix } = await this.#narrowestRange(wanted);
    const unchecked = order.positions.slice(prefix.ids.length).filter((position) => wanted[position] !== undefined);
    for await (const rows of this.tree(order).scan(prefix)) {
      let quads = fromOrder(order, rows);
      for (const position of unchecked) {
        const column = quads.columns[position];
        quads = filterRows(quads, (row) => column[row] === wanted[position]);
      }
      if (quads.size > 0) yield quads;
    }
  }

  /** As many as `match` gives. They are read only if they are not one range of an order. */
  async count(pattern: IdPattern, deadline?: Deadline): Promise<number> {
    const graph = pattern.graph === NO_TERM && this.namedSize === 0 ? undefined : pattern.graph;
    const wanted = [pattern.subject, pattern.predicate, pattern.object, graph];
    const { order, prefix } = await this.#narrowestRange(wanted);
    if (prefix.ids.length === wanted.filter((id) => id !== undefined).length) return this.tree(order).count(prefix);
    let count = 0;
    for await (const { size } of this.match(pattern)) {
      count += size;
      await deadline?.pause();
    }
    return count;
  }

  /** The quads of the named graphs, graph by graph. */
  async *matchNamed(): AsyncGenerator<QuadRows> {
    for await (const rows of this.tree(GSPO).scan()) yield fromOrder(GSPO, rows);
  }

  /** For each quad, 1 if it is here. */
  has(quads: QuadRows): Promise<Uint8Array> {
    return this.tree(SPOG).has(quads);
  }

  /** The named graphs that hold a quad, in id order. An empty graph is not recorded. */
  async namedGraphs(): Promise<Uint32Array> {
    const graphs = new Uint32List();
    const cursor = this.tree(GSPO).cursor();
    for (let graph = NO_TERM; ; graphs.push(graph)) {
      const pending = cursor.seek({ ids: [graph + 1] });
      if (pending) await pending;
      if (cursor.done) return graphs.toArray();
      graph = cursor.rows.columns[0][cursor.index];
    }
  }

  async hasNamedGraph(graph: number): Promise<boolean> {
    return (await this.tree(GSPO).count({ ids: [graph] })) > 0;
  }

  /** What has changed since an earlier version, in pieces, at a cost that follows the change. */
  changesSince(earlier: QuadSet): AsyncGenerator<QuadChanges> {
    return diffTrees(earlier.tree(SPOG), this.tree(SPOG));
  }

  async apply({ removed, added }: QuadChanges, deadline?: Deadline): Promise<QuadSet> {
    const removals = new Map(removed.size > 0 ? inEveryOrder(removed, deadline) : []);
    const trees: Record<string, Tree> = {};
    for (const [order, insert] of inEveryOrder(added, deadline)) {
      trees[order.name] = await this.tree(order).change({ remove: removals.get(order), insert });
      await deadline?.pause();
    }
    return new QuadSet(this.section.withTrees(trees));
  }

  async #narrowestRange(wanted: readonly (number | undefined)[]): Promise<{ order: QuadOrder; prefix: Prefix }> {
    const isKnown = (position: number) => wanted[position] !== undefined;
    const rangeIn = (order: QuadOrder) => {
      const known = order.positions.slice(0, knownPrefixLength(order, isKnown));
      return { order, prefix: { ids: known.map((position) => wanted[position] ?? NO_TERM) } };
    };
    const byTriple = rangeIn(ordersStartingWith(isKnown)[0]);
    if (!wanted[GRAPH]) return byTriple;
    const byGraph = rangeIn(GSPO);
    const isNarrower =
      (await this.tree(GSPO).count(byGraph.prefix)) <= (await this.tree(byTriple.order).count(byTriple.prefix));
    return isNarrower ? byGraph : byTriple;
  }
}

/** A stable sort by one column turns each order into the next, which is far less work than five full sorts. */
function* inEveryOrder(spog: QuadRows, deadline?: Deadline): Generator<[QuadOrder, Rows]> {
  const resort = (order: QuadOrder, quads: QuadRows) =>
    sortRows({ keyColumns: 1 }, toOrder(order, quads), () => deadline?.check());
  yield [SPOG, spog];
  yield [PSOG, resort(PSOG, spog)];
  const named = filterRows(spog, (row) => spog.columns[GRAPH][row] !== NO_TERM);
  yield [GSPO, resort(GSPO, named)];
  const ospg = resort(OSPG, spog);
  yield [OSPG, ospg];
  yield [POSG, resort(POSG, fromOrder(OSPG, ospg))];
}
