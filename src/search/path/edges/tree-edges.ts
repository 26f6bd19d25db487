import { concatRows, emptyRows, filterRows, type Rows, rowsOf } from '../../../storage/rows/rows.js';
import type { Tree } from '../../../storage/tree/tree.js';
import { type Direction, type EdgeGraph, type Edges, OTHER_END } from './edge-graph.js';

/** The rows of a tree that hold the edges of one direction: those that start with `prefix` and then the node. */
export interface EdgeRange {
  readonly tree: Tree;
  readonly prefix: readonly number[];
  /** The columns of the other end and of each property. */
  readonly columns: readonly number[];
}

export interface TreeEdgesOptions extends Readonly<Record<Direction, EdgeRange>> {
  /** Picks the edges among all the rows at a node. */
  readonly select?: (rows: Rows) => Rows;
  /** For each node, whether an edge may end there. */
  readonly mayEndAt?: (nodes: Uint32Array) => Promise<boolean[]>;
}

/** Edges that are read as the search reaches them, so that its cost follows the part of the graph that it visits. */
export class TreeEdges implements EdgeGraph {
  constructor(private readonly options: TreeEdgesOptions) {}

  async edgesAt(node: number, direction: Direction): Promise<Edges> {
    return this.#keepAllowed(await this.#read(node, direction), node, direction);
  }

  async costAt(node: number, direction: Direction): Promise<number> {
    const { tree, prefix } = this.options[direction];
    return tree.count({ ids: [...prefix, node] });
  }

  async *starts(): AsyncGenerator<number> {
    const { tree, prefix } = this.options.forward;
    let previous: number | undefined;
    for await (const rows of tree.scan({ ids: prefix })) {
      for (const node of rows.columns[prefix.length]) {
        if (node !== previous) yield node;
        previous = node;
      }
    }
  }

  async #read(node: number, direction: Direction): Promise<Edges> {
    const { tree, prefix, columns } = this.options[direction];
    const parts: Rows[] = [];
    for await (const part of tree.scan({ ids: [...prefix, node] })) parts.push(part);
    const rows = parts.length > 0 ? concatRows(parts) : emptyRows(tree.layout);
    const selected = this.options.select?.(rows) ?? rows;
    // A view would keep its whole leaf alive after the store's cache has let go of it.
    return rowsOf(columns.map((column) => selected.columns[column].slice()));
  }

  async #keepAllowed(edges: Edges, node: number, direction: Direction): Promise<Edges> {
    const { mayEndAt } = this.options;
    if (!mayEndAt || edges.size === 0) return edges;
    if (direction === 'backward') {
      const [isAllowed] = await mayEndAt(Uint32Array.of(node));
      return filterRows(edges, () => isAllowed);
    }
    const allowed = await mayEndAt(edges.columns[OTHER_END]);
    return filterRows(edges, (row) => allowed[row]);
  }
}
