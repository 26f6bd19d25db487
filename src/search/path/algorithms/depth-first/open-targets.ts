/** The targets that still take paths from one source. */
export class OpenTargets {
  readonly #arrivals = new Map<number, number>();
  /** How many are open and not on the current path. */
  #available: number;

  /** Without `targets`, every node is one. */
  constructor(
    private readonly targets: ReadonlySet<number> | undefined,
    private readonly pathsPerTarget: number,
  ) {
    this.#available = targets?.size ?? Infinity;
  }

  has(node: number): boolean {
    if (this.targets && !this.targets.has(node)) return false;
    return this.pathsPerTarget === Infinity || (this.#arrivals.get(node) ?? 0) < this.pathsPerTarget;
  }

  /** Whether making the current path longer could lead to one. */
  get isAnyAvailable(): boolean {
    return this.#available > 0;
  }

  /** Whether one would still be available with this node on the path. */
  isAnyBeyond(node: number): boolean {
    return this.#available > (this.has(node) ? 1 : 0);
  }

  /** Counts a path to an open target. */
  arrive(node: number): void {
    if (this.pathsPerTarget === Infinity) return;
    this.#arrivals.set(node, (this.#arrivals.get(node) ?? 0) + 1);
    if (!this.has(node)) this.#available--;
  }

  enter(node: number): void {
    if (this.has(node)) this.#available--;
  }

  leave(node: number): void {
    if (this.has(node)) this.#available++;
  }
}
