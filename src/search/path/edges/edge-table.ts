import { END, findBound, START } from '../../../storage/rows/key-order.js';
import { filterRows, type Rows, rowsOf, sliceRows } from '../../../storage/rows/rows.js';
import { sortRows } from '../../../storage/rows/sort-rows.js';
import { NO_TERM } from '../../../store/terms/dictionary.js';
import type { Direction, EdgeGraph, Edges } from './edge-graph.js';

/** Edges sorted by the node that they are seen from. */
interface Adjacency {
  readonly nodes: Rows;
  readonly edges: Edges;
}

/** Edges held in memory, such as the solutions of an edge pattern. */
export class EdgeTable implements EdgeGraph {
  readonly #rows: Rows;
  readonly #adjacencies: Partial<Record<Direction, Adjacency>> = {};

  /** A row with an unbound end is no edge. */
  constructor(starts: Uint32Array, ends: Uint32Array, properties: readonly Uint32Array[]) {
    const rows = rowsOf([starts, ends, ...properties]);
    this.#rows = filterRows(rows, (row) => starts[row] !== NO_TERM && ends[row] !== NO_TERM);
  }

  edgesAt(node: number, direction: Direction): Edges {
    const { nodes, edges } = this.#adjacency(direction);
    const key = { ids: [node] };
    const first = findBound(nodes, key, START);
    return sliceRows(edges, first, findBound(nodes, key, END, first));
  }

  costAt(node: number, direction: Direction): number {
    return this.edgesAt(node, direction).size;
  }

  *starts(): Generator<number> {
    const [starts] = this.#adjacency('forward').nodes.columns;
    for (let row = 0; row < starts.length; row++) {
      if (row === 0 || starts[row] !== starts[row - 1]) yield starts[row];
    }
  }

  #adjacency(direction: Direction): Adjacency {
    return (this.#adjacencies[direction] ??= this.#sort(direction));
  }

  #sort(direction: Direction): Adjacency {
    const [starts, ends, ...properties] = this.#rows.columns;
    const oriented = direction === 'forward' ? this.#rows : rowsOf([ends, starts, ...properties]);
    // Sorting by every column numbers the paths alike, in whatever order the solutions came.
    const [nodes, ...edges] = sortRows({ keyColumns: oriented.columns.length }, oriented).columns;
    return { nodes: rowsOf([nodes]), edges: rowsOf(edges) };
  }
}
