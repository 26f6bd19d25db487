import type { QueryTerms } from '../../../sparql/query-terms.js';
import { filterRows, rowsOf } from '../../../storage/rows/rows.js';
import type { Section } from '../../../storage/section.js';
import { rowsStartingWith } from '../../../storage/tree/rows-starting-with.js';
import type { Tree } from '../../../storage/tree/tree.js';
import type { Direction, EdgeGraph, Edges } from './edge-graph.js';
import { type EdgeQueryFormat, FAR_END, NEAR_END } from './edge-query-format.js';

/** Reads the stored solutions of `mdlc:edgeQuery`, a node at a time. */
export class EdgeQueryEdges implements EdgeGraph {
  constructor(
    private readonly format: EdgeQueryFormat,
    private readonly section: Section,
    private readonly properties: readonly string[],
    private readonly terms: QueryTerms,
  ) {}

  async edgesAt(node: number, direction: Direction): Promise<Edges> {
    const { format, terms } = this;
    let rows = await rowsStartingWith(this.#tree(direction), rowsOf([await this.#keyOf(node, direction)]));
    if (format.isComputed(NEAR_END[direction])) {
      const nodesWithThisHash = await format.decode(rows, NEAR_END[direction], direction, terms);
      rows = filterRows(rows, (row) => nodesWithThisHash[row] === node);
    }
    const columns: Uint32Array[] = [];
    for (const name of [FAR_END[direction], ...this.properties]) {
      columns.push(await format.decode(rows, name, direction, terms));
    }
    return rowsOf(columns);
  }

  async costAt(node: number, direction: Direction): Promise<number> {
    return this.#tree(direction).count({ ids: [...(await this.#keyOf(node, direction))] });
  }

  async *starts(): AsyncGenerator<number> {
    let key: number | undefined;
    const seenWithKey = new Set<number>();
    for await (const rows of this.#tree('forward').scan()) {
      const nodes = await this.format.decode(rows, 'start', 'forward', this.terms);
      for (const [row, node] of nodes.entries()) {
        if (rows.columns[0][row] !== key) seenWithKey.clear();
        key = rows.columns[0][row];
        if (seenWithKey.has(node)) continue;
        seenWithKey.add(node);
        yield node;
      }
    }
  }

  #keyOf(node: number, direction: Direction): Promise<Uint32Array> {
    return this.format.keysOf(NEAR_END[direction], Uint32Array.of(node), this.terms);
  }

  #tree(direction: Direction): Tree {
    return this.section.tree(direction, this.format.layout);
  }
}
