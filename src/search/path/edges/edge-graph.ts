/** All that an algorithm knows about a graph. Nodes are term ids. */
import type { MaybePromise } from '../../../base/maybe-promise.js';
import type { Rows } from '../../../storage/rows/rows.js';

export type Direction = 'forward' | 'backward';

/** The edges at one node, a row each: the node at the other end, then the properties that the search asked for. */
export type Edges = Rows;

export const OTHER_END = 0;
export const FIRST_PROPERTY = 1;

/** A directed graph that may have parallel edges and loops. It gives a promise only if it has to wait. */
export interface EdgeGraph {
  /** In the same order each time. */
  edgesAt(node: number, direction: Direction): MaybePromise<Edges>;
  /** What `edgesAt` would cost, found without paying that: at least the number of edges. */
  costAt(node: number, direction: Direction): MaybePromise<number>;
  /** Every node with an outgoing edge, once. It may give others too. */
  starts(): AsyncIterable<number> | Iterable<number>;
}
