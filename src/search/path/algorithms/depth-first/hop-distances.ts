import type { Deadline } from '../../../../base/deadline.js';
import { type Direction, type EdgeGraph, OTHER_END } from '../../edges/edge-graph.js';

/** A breadth-first search that goes only as far as it is asked to. At any moment it bounds every node's distance. */
export class HopDistances {
  readonly #distances = new Map<number, number>();
  /** The nodes found, nearest first. Those from `#expanded` on are the frontier. */
  readonly #found: number[] = [];
  #expanded = 0;
  #nextCost: number | undefined;
  #credit = 0;

  constructor(
    private readonly graph: EdgeGraph,
    origins: Iterable<number>,
    private readonly direction: Direction,
    private readonly radius: number,
    private readonly deadline: Deadline,
  ) {
    for (const origin of origins) this.#find(origin, 0);
  }

  /** Exact for a node that has been found. Infinity for one that is known to be out of reach. */
  atLeast(node: number): number {
    return this.#distances.get(node) ?? this.#frontierDistance() + 1;
  }

  /** Allows the search to read this many more edges. A node that costs more waits until enough has been saved. */
  allow(edges: number): void {
    this.#credit += edges;
  }

  get canAdvance(): boolean {
    return this.#frontierDistance() < this.radius && this.#credit >= (this.#nextCost ?? 0);
  }

  /** Goes on as far as it has been allowed to, or until it has found `wanted`. */
  async advance(wanted?: number): Promise<void> {
    while (this.canAdvance && (wanted === undefined || !this.#distances.has(wanted))) {
      if (this.#nextCost === undefined) {
        this.#nextCost = 1 + (await this.graph.costAt(this.#found[this.#expanded], this.direction));
      } else {
        this.#credit -= this.#nextCost;
        await this.#expandNext();
      }
    }
  }

  /** Every node within the radius, nearest first, found as it is asked for. */
  async *nodes(): AsyncGenerator<number> {
    for (let position = 0; ; position++) {
      while (position === this.#found.length && this.#frontierDistance() < this.radius) await this.#expandNext();
      if (position === this.#found.length) return;
      yield this.#found[position];
    }
  }

  #frontierDistance(): number {
    return this.#distances.get(this.#found[this.#expanded]) ?? Infinity;
  }

  async #expandNext(): Promise<void> {
    const distance = this.#frontierDistance() + 1;
    const edges = await this.graph.edgesAt(this.#found[this.#expanded], this.direction);
    for (const node of edges.columns[OTHER_END]) this.#find(node, distance);
    this.#expanded++;
    this.#nextCost = undefined;
    await this.deadline.pause();
  }

  #find(node: number, distance: number): void {
    if (this.#distances.has(node)) return;
    this.#distances.set(node, distance);
    this.#found.push(node);
  }
}
