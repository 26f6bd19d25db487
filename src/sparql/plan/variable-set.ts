/** What the planner asks of a set of variables. A `Set` is one. */
export interface VariableSet extends Iterable<string> {
  readonly size: number;
  has(name: string): boolean;
}

/** The set with these names too. It costs only what it adds, so a join of many patterns is not quadratic. */
export function withVariables(set: VariableSet, names: Iterable<string>): VariableSet {
  let grown = set instanceof SharedSet ? set : SharedSet.of(set);
  for (const name of names) grown = grown.with(name);
  return grown;
}

/** The first `size` names of a list that only grows, and that it shares with the sets that it grew from. */
class SharedSet implements VariableSet {
  private constructor(
    private readonly positions: Map<string, number>,
    readonly size: number,
  ) {}

  static of(names: Iterable<string>): SharedSet {
    const positions = new Map(Array.from(names, (name, position) => [name, position]));
    return new SharedSet(positions, positions.size);
  }

  has(name: string): boolean {
    return (this.positions.get(name) ?? Infinity) < this.size;
  }

  with(name: string): SharedSet {
    const { positions, size } = this;
    if (this.has(name)) return this;
    if (positions.size === size) positions.set(name, size);
    // Another plan may have continued the list in another way.
    return positions.get(name) === size ? new SharedSet(positions, size + 1) : SharedSet.of([...this, name]);
  }

  *[Symbol.iterator](): Generator<string> {
    for (const [name, position] of this.positions) {
      if (position >= this.size) return;
      yield name;
    }
  }
}
