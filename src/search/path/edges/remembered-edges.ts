import type { MaybePromise } from '../../../base/maybe-promise.js';
import type { Direction, EdgeGraph, Edges } from './edge-graph.js';

/** This bounds what a search keeps, counted in edges. */
const MOST_REMEMBERED = 4_000_000;
const COST_OF_REMEMBERING_A_NODE = 64;

/** It has no `costAt` if that would cost as much as the edges do. */
export type EdgeSource = Omit<EdgeGraph, 'costAt'> & Partial<Pick<EdgeGraph, 'costAt'>>;

/** Keeps the edges that have been read, since a search comes back to the same nodes again and again. */
export class RememberedEdges implements EdgeGraph {
  readonly #remembered = { forward: new Map<number, Edges>(), backward: new Map<number, Edges>() };
  #rememberedCost = 0;

  constructor(private readonly source: EdgeSource) {}

  edgesAt(node: number, direction: Direction): MaybePromise<Edges> {
    return this.#remembered[direction].get(node) ?? this.#readAndRemember(node, direction);
  }

  costAt(node: number, direction: Direction): MaybePromise<number> {
    const cost = this.#remembered[direction].get(node)?.size ?? this.source.costAt?.(node, direction);
    return cost ?? this.#readAndRemember(node, direction).then(({ size }) => size);
  }

  starts(): AsyncIterable<number> | Iterable<number> {
    return this.source.starts();
  }

  async #readAndRemember(node: number, direction: Direction): Promise<Edges> {
    const edges = await this.source.edgesAt(node, direction);
    if (this.#rememberedCost > MOST_REMEMBERED) {
      this.#remembered.forward.clear();
      this.#remembered.backward.clear();
      this.#rememberedCost = 0;
    }
    this.#remembered[direction].set(node, edges);
    this.#rememberedCost += edges.size + COST_OF_REMEMBERING_A_NODE;
    return edges;
  }
}
