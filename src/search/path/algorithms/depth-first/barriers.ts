/**
 * Lower bounds on how far each node is from an open target, when the nodes of the current path may not be used.
 *
 * Plain distances are not enough. Here every node of the maze is near t, but only through m:
 *
 *     s → m → t
 *         ⇅
 *        maze
 *
 * So a node that the search leaves gets a barrier: one more than the best bound among its successors. When a node
 * comes off the path, the barriers that counted on its absence are lowered again. This is the blocking of Johnson's
 * algorithm for cycles, with distances. Every visit that finds nothing raises a barrier, which keeps the time between
 * two paths polynomial.
 */
import type { HopDistances } from './hop-distances.js';
import type { OpenTargets } from './open-targets.js';

export class Barriers {
  readonly #onPath = new Set<number>();
  readonly #barriers = new Map<number, number>();
  /** For each node, its predecessors that have had a barrier. */
  readonly #dependents = new Map<number, number[]>();
  /** Until a barrier has counted on the absence of a node, each holds whatever the current path is. */
  #hasMetCycle = false;

  constructor(
    private readonly targets: OpenTargets,
    private readonly toTargets: HopDistances | undefined,
    private readonly isDepthBounded: boolean,
  ) {}

  /** How many nodes have had a barrier. */
  get size(): number {
    return this.#barriers.size;
  }

  /** At least this many edges lead from the node to an open target. Infinity if it cannot be used. */
  distanceFrom(node: number): number {
    if (this.#onPath.has(node)) return Infinity;
    if (this.targets.has(node)) return 0;
    return Math.max(this.#plainDistance(node), this.#barriers.get(node) ?? 0);
  }

  /** Whether `distanceFrom` might be lower with another path. It never is on a graph without cycles. */
  dependsOnPath(node: number): boolean {
    return this.#onPath.has(node) || (this.#hasMetCycle && this.#barriers.has(node));
  }

  enter(node: number): void {
    this.#onPath.add(node);
  }

  leave(node: number, successors: Uint32Array): void {
    if (!this.targets.has(node)) this.#setBarrier(node, successors);
    this.#onPath.delete(node);
    if (this.#dependents.has(node)) this.#lowerBarriersBefore(node);
  }

  #plainDistance(node: number): number {
    return Math.max(1, this.toTargets?.atLeast(node) ?? 0);
  }

  /** Without a bound on depth only reachability matters, and counting would be wasted work. */
  #oneFurther(distance: number): number {
    return this.isDepthBounded || distance === Infinity ? distance + 1 : 0;
  }

  #setBarrier(node: number, successors: Uint32Array): void {
    const plain = this.#plainDistance(node);
    let barrier = Infinity;
    // A barrier no higher than the plain distance adds nothing, so its exact height does not matter.
    for (let row = 0; row < successors.length && barrier > plain; row++) {
      this.#hasMetCycle ||= this.#onPath.has(successors[row]);
      barrier = Math.min(barrier, this.#oneFurther(this.distanceFrom(successors[row])));
    }
    if (!this.#barriers.has(node)) {
      if (barrier <= plain) return;
      for (const successor of successors) this.#addDependent(successor, node);
    }
    this.#barriers.set(node, barrier > plain ? barrier : 0);
  }

  #addDependent(node: number, dependent: number): void {
    const dependents = this.#dependents.get(node);
    if (dependents) dependents.push(dependent);
    else this.#dependents.set(node, [dependent]);
  }

  #lowerBarriersBefore(freed: number): void {
    const lowered = [freed];
    for (const node of lowered) {
      const highest = this.#oneFurther(this.distanceFrom(node));
      if (highest === Infinity) continue;
      for (const dependent of this.#dependents.get(node) ?? []) {
        if ((this.#barriers.get(dependent) ?? 0) <= highest) continue;
        this.#barriers.set(dependent, highest);
        lowered.push(dependent);
      }
    }
  }
}
