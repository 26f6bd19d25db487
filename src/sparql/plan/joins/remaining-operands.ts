/** Weighing every operand at every step is quadratic, so a larger join weighs only about this many. */
const MOST_OPERANDS_WEIGHED = 64;

interface Operand {
  readonly rows: number;
  readonly variables: readonly string[];
  /** Variables that something before it must bind, if anything can. */
  readonly needs: readonly string[];
}

/** The operands of a join that have no place in its order yet. */
export class RemainingOperands<Item extends Operand> {
  readonly #asWritten: Set<Item>;
  readonly #smallestFirst: Set<Item>;
  /** Those that share a variable with what is joined so far. */
  readonly #connected = new Set<Item>();
  /** For each variable that is still unbound, those that have it. */
  readonly #users = new Map<string, Item[]>();
  /** For each variable, how many can bind it. */
  readonly #binders = new Map<string, number>();

  constructor(operands: readonly Item[], bound: Iterable<string>) {
    this.#asWritten = new Set(operands);
    this.#smallestFirst = new Set(operands.toSorted((left, right) => left.rows - right.rows));
    for (const operand of this.#smallestFirst) {
      this.#countBinder(operand, 1);
      for (const name of operand.variables) {
        const users = this.#users.get(name) ?? [];
        users.push(operand);
        this.#users.set(name, users);
      }
    }
    this.#connect(bound);
  }

  get size(): number {
    return this.#asWritten.size;
  }

  /** Those that are worth weighing for the next place. If all wait for each other, any will do. */
  choices(): Item[] {
    const lists = this.size <= MOST_OPERANDS_WEIGHED ? [this.#asWritten] : [this.#connected, this.#smallestFirst];
    const ready = lists.flatMap((list) => this.#firstReady(list, MOST_OPERANDS_WEIGHED / lists.length));
    return ready.length > 0 ? ready : [...this.#asWritten];
  }

  take(operand: Item): void {
    for (const list of [this.#asWritten, this.#smallestFirst, this.#connected]) list.delete(operand);
    this.#countBinder(operand, -1);
    this.#connect(operand.variables);
  }

  #firstReady(operands: Iterable<Item>, count: number): Item[] {
    const ready: Item[] = [];
    for (const operand of operands) {
      if (!operand.needs.some((name) => this.#binders.get(name))) ready.push(operand);
      if (ready.length === count) break;
    }
    return ready;
  }

  #countBinder({ variables, needs }: Item, change: number): void {
    for (const name of variables) {
      if (!needs.includes(name)) this.#binders.set(name, (this.#binders.get(name) ?? 0) + change);
    }
  }

  #connect(variables: Iterable<string>): void {
    for (const name of variables) {
      for (const user of this.#users.get(name) ?? []) {
        if (this.#asWritten.has(user)) this.#connected.add(user);
      }
      this.#users.delete(name);
    }
  }
}
