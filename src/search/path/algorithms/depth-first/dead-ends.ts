/**
 * The depths at which a node leads only to paths that are shorter than `minDepth`, or to none. A depth-first search
 * tells it of each node that it enters and leaves. A visit counts if it found nothing and the path above it stood in
 * the way nowhere. On a graph without cycles it never does, so a node fails at most once at each depth.
 */
export class DeadEnds {
  readonly #byDepth: (Set<number> | undefined)[] = [];
  /** The nodes on the current path. */
  #size = 0;
  /** How many of them, from the source on, will not count as dead ends. */
  #cleared = 0;

  constructor(private readonly minDepth: number) {}

  /** Whether it is one as the next node of the current path. */
  has(node: number): boolean {
    return this.#byDepth[this.#size]?.has(node) ?? false;
  }

  enter(): void {
    this.#size++;
  }

  /** The search has found a path, or passed over a node that it might enter by another way. */
  clearCurrentPath(): void {
    this.#cleared = this.#size;
  }

  leave(node: number): void {
    const depth = --this.#size;
    if (depth < this.#cleared) this.#cleared = depth;
    else if (depth < this.minDepth) (this.#byDepth[depth] ??= new Set()).add(node);
  }
}
