import { type Direction, type Edges, OTHER_END } from '../../edges/edge-graph.js';
import type { SearchTask } from '../algorithm.js';
import { addTo, type ListsByNode } from './lists-by-node.js';

/** With its entries in the map and the queue. */
const BYTES_PER_WALK = 200;

/** A walk of `length` edges from `origin` to `node`. Unlike a path, it may hold a node twice. */
export interface Walk {
  readonly node: number;
  readonly length: number;
  readonly origin: number;
}

/**
 * A breadth-first search for the lengths of the walks to each node. It keeps every length up to the first that one more
 * edge would bring to `minDepth`; a longer walk can do nothing that this one cannot.
 */
export class Walks {
  /** Shortest first. */
  readonly byNode: ListsByNode<Walk> = new Map();
  readonly #queue: Walk[] = [];
  #expanded = 0;

  constructor(
    private readonly task: SearchTask,
    origins: Iterable<number>,
    private readonly direction: Direction,
  ) {
    for (const origin of origins) this.#add(origin, 0, origin);
  }

  get next(): Walk | undefined {
    const walk = this.#queue.at(this.#expanded);
    return walk && walk.length < this.task.maxDepth ? walk : undefined;
  }

  async nextWork(): Promise<number> {
    return this.next ? 1 + (await this.task.graph.costAt(this.next.node, this.direction)) : 0;
  }

  /** Makes the next walk one edge longer in each way that is allowed, and returns the edges at its node. */
  async expandNext(mayEnter?: (node: number) => boolean): Promise<Edges> {
    await this.task.deadline.pause();
    const { node, length, origin } = this.#queue[this.#expanded++];
    const edges = await this.task.graph.edgesAt(node, this.direction);
    for (const other of edges.columns[OTHER_END]) {
      if (!mayEnter || mayEnter(other)) this.#add(other, length + 1, origin);
    }
    this.task.checkRoom?.(this.#queue.length * BYTES_PER_WALK);
    return edges;
  }

  #add(node: number, length: number, origin: number): void {
    const longest = this.byNode.get(node)?.at(-1)?.length;
    if (longest !== undefined && (longest === length || longest + 1 >= this.task.minDepth)) return;
    const walk = { node, length, origin };
    addTo(this.byNode, node, walk);
    this.#queue.push(walk);
  }
}
