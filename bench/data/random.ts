/** A seeded source of choices (Mulberry32), so that every run generates the same data. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  /** Both ends are included. */
  integer(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.integer(0, items.length - 1)];
  }

  /** Early items come far more often than late ones, as words and names do. */
  pickSkewed<Item>(items: readonly Item[]): Item {
    return items[Math.floor(items.length * this.fraction() ** 2.5)];
  }

  /** Between `least` and `most` different items. */
  sample<Item>(items: readonly Item[], least: number, most: number): Item[] {
    const count = Math.min(items.length, this.integer(least, most));
    const chosen = new Set<Item>();
    while (chosen.size < count) chosen.add(this.pick(items));
    return [...chosen];
  }
}
