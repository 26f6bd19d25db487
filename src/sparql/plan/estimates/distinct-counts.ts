import type { VariableSet } from '../variable-set.js';

/** The number of different values of each variable. A `Map` is one. */
export interface DistinctCounts {
  get(name: string): number | undefined;
}

interface JoinInput {
  readonly rows: number;
  readonly distinct: DistinctCounts;
  readonly possible: VariableSet;
}

/** The counts after a join: those that it changed, over those of its input. Nothing is copied. */
export class JoinedCounts implements DistinctCounts {
  readonly #changed: ReadonlyMap<string, number>;
  readonly #input: JoinInput;

  constructor(changed: ReadonlyMap<string, number>, { rows, distinct, possible }: JoinInput) {
    this.#changed = changed;
    this.#input = { rows, distinct, possible };
  }

  get(name: string): number | undefined {
    return this.#changed.get(name) ?? (this.#input.possible.has(name) ? this.#inherited(name) : undefined);
  }

  /** A variable has no more values than the fewest rows that it has passed through. */
  #inherited(name: string): number {
    let { rows: fewest, distinct: counts } = this.#input;
    while (counts instanceof JoinedCounts && !counts.#changed.has(name) && counts.#input.possible.has(name)) {
      fewest = Math.min(fewest, counts.#input.rows);
      counts = counts.#input.distinct;
    }
    return Math.max(1, Math.min(fewest, counts.get(name) ?? Infinity));
  }
}
