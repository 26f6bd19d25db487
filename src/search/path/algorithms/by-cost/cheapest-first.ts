/**
 * Dijkstra's search, one node at a time. Under a bound on depth the cheapest way to a node may be too long to go on
 * from, so a node then keeps a label for each way that no other beats in both cost and depth.
 */
import TinyQueue from 'tinyqueue';
import { type Direction, type Edges, OTHER_END } from '../../edges/edge-graph.js';
import type { SearchTask, Step } from '../algorithm.js';
import type { ListsByNode } from '../graphs/lists-by-node.js';
import { addCosts } from './costs.js';

/** The edge by which a label was reached. */
export interface Arrival {
  readonly from: Label;
  readonly edges: Edges;
  readonly row: number;
}

export interface Label {
  readonly node: number;
  readonly cost: number;
  /** The fewest edges that reach the node at this cost. */
  readonly depth: number;
  /** One with that few edges. The origin has none. */
  readonly arrival?: Arrival;
  /** Every arrival at this cost, if ties are kept. */
  readonly ties?: Arrival[];
  isBeaten: boolean;
}

export interface CheapestFirstOptions {
  readonly keepsTies?: boolean;
  /** Ways of fewer edges compete only with those of the same depth. They may then hold a node twice. */
  readonly fullDepth?: number;
  readonly mayEnter?: (node: number) => boolean;
  /** Rows of the origin's edges that are not to be taken. */
  readonly barredRows?: ReadonlySet<number>;
  readonly onLabel?: (label: Label) => void;
}

/** With its label, and its entries in the map and the queue. */
const BYTES_PER_ARRIVAL = 300;
const NO_LABELS: readonly Label[] = [];

export class CheapestFirst {
  /** No edge weighs less. */
  readonly leastWeight: number;
  readonly #labels: ListsByNode<Label> = new Map();
  readonly #queue = new TinyQueue<Label>([], (first, second) => first.cost - second.cost || first.depth - second.depth);
  readonly #doesDepthMatter: boolean;
  readonly #fullDepth: number;
  #arrivalsKept = 0;

  constructor(
    private readonly task: SearchTask,
    origin: number,
    readonly direction: Direction,
    private readonly options: CheapestFirstOptions = {},
  ) {
    this.leastWeight = task.weights ? 0 : 1;
    this.#doesDepthMatter = task.maxDepth !== Infinity;
    this.#fullDepth = options.fullDepth ?? 0;
    const label = { node: origin, cost: 0, depth: 0, arrival: undefined, ties: undefined, isBeaten: false };
    this.#labels.set(origin, [label]);
    this.#queue.push(label);
  }

  /** The cheapest label that has not been expanded. */
  get next(): Label | undefined {
    while (this.#queue.peek()?.isBeaten) this.#queue.pop();
    return this.#queue.peek();
  }

  labelsAt(node: number): readonly Label[] {
    return this.#labels.get(node) ?? NO_LABELS;
  }

  async expandNext(): Promise<void> {
    const { graph, weights, maxDepth, deadline } = this.task;
    const { mayEnter, barredRows } = this.options;
    const pending = deadline.pause();
    if (pending) await pending;
    const from = this.next && this.#queue.pop();
    if (!from || from.depth >= maxDepth) return;

    const edges = await graph.edgesAt(from.node, this.direction);
    const edgeWeights = weights && (await weights.of(edges));
    const nodes = edges.columns[OTHER_END];
    for (let row = 0; row < edges.size; row++) {
      if (mayEnter?.(nodes[row]) === false || (from.depth === 0 && barredRows?.has(row))) continue;
      const cost = edgeWeights ? addCosts(from.cost, edgeWeights[row]) : from.cost + 1;
      this.#reach(nodes[row], cost, { from, edges, row });
    }
    this.task.checkRoom?.(this.#arrivalsKept * BYTES_PER_ARRIVAL);
  }

  #reach(node: number, cost: number, arrival: Arrival): void {
    const depth = arrival.from.depth + 1;
    const rivals = this.labelsAt(node);
    // No path has more edges than the search has found nodes.
    if (depth <= this.#fullDepth && depth > this.#labels.size) return;
    let tied: Label | undefined;
    for (const rival of rivals) {
      if (!this.#competes(rival, depth)) continue;
      if (rival.cost === cost) tied = rival;
      else if (this.#beats(rival, cost, depth)) return;
    }
    tied?.ties?.push(arrival);
    if (!tied || tied.ties || tied.depth > depth) this.#arrivalsKept++;
    if (tied && tied.depth <= depth) return;

    const ties = this.options.keepsTies ? (tied?.ties ?? [arrival]) : undefined;
    const label = { node, cost, depth, arrival, ties, isBeaten: false };
    const kept: Label[] = [label];
    for (const rival of rivals) {
      if (this.#competes(rival, depth) && this.#beats(label, rival.cost, rival.depth)) rival.isBeaten = true;
      else kept.push(rival);
    }
    this.#labels.set(node, kept);
    this.#queue.push(label);
    this.options.onLabel?.(label);
  }

  #competes(label: Label, depth: number): boolean {
    return Math.min(label.depth, this.#fullDepth) === Math.min(depth, this.#fullDepth);
  }

  #beats(label: Label, cost: number, depth: number): boolean {
    return label.cost <= cost && (!this.#doesDepthMatter || label.depth <= depth);
  }
}

/** From the origin to the label's node. */
export function stepsTo(label: Label): Step[] {
  const steps: Step[] = [];
  for (let at = label; at.arrival; at = at.arrival.from) steps.push(stepOf(at.arrival, at));
  return steps.reverse();
}

export function stepOf({ from, edges, row }: Arrival, to: Label): Step {
  return { start: from.node, end: to.node, edges, row };
}

/** The labels, and all those on a cheapest way to them. The search must have kept ties. */
export function withAncestors(labels: Iterable<Label>): Set<Label> {
  const found = new Set(labels);
  for (const label of found) {
    for (const { from } of label.ties ?? []) found.add(from);
  }
  return found;
}
