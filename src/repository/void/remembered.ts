import type { Deadline } from '../../store/deadline.js';

const MILLISECONDS_PER_CHECK = 20;

interface Entry<Value> {
  value?: Value;
  /** Never rejects. */
  finished?: Promise<unknown>;
}

/** Values that are costly to work out, for the latest version that was asked for. Callers who meet share the work. */
export class Remembered<Value extends object> {
  #version: unknown;
  #entries = new Map<string, Entry<Value>>();

  /** @param mostVariants How many values of one version are kept. */
  constructor(private readonly mostVariants = 1) {}

  /** If the caller who does the work fails or gives up, one of those who wait takes over. */
  async get(version: unknown, variant: string, deadline: Deadline, work: () => Promise<Value>): Promise<Value> {
    if (version !== this.#version) {
      this.#version = version;
      this.#entries = new Map();
    }
    const entries = this.#entries;
    for (let known = entries.get(variant); known; known = entries.get(variant)) {
      if (known.value) return known.value;
      await Promise.race([known.finished, new Promise((resolve) => setTimeout(resolve, MILLISECONDS_PER_CHECK))]);
      deadline.check();
    }

    const [oldest] = entries.keys();
    if (entries.size >= this.mostVariants) entries.delete(oldest);
    const entry: Entry<Value> = {};
    entries.set(variant, entry);
    const result = work();
    entry.finished = result.then(
      (value) => (entry.value = value),
      () => entries.get(variant) === entry && entries.delete(variant),
    );
    return result;
  }
}
