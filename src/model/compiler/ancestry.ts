import { FIXED_LIMITS, pastFixedLimit } from '../../base/limits.js';
import { termKey } from '../../rdf/term-key.js';
import type { Mention } from './model-graph.js';
import type { NodeReader } from './node-reader.js';

/** The nodes or filters that a walk is inside of. It stops the walk from going round in a circle. */
export class Ancestry {
  readonly #open = new Set<string>();

  constructor(
    private readonly reader: NodeReader,
    private readonly noun: 'node' | 'filter',
  ) {}

  enter<Result>({ object, place }: Mention, visit: () => Result): Result | undefined {
    const { graph, diagnostics } = this.reader;
    const key = termKey(object);
    if (this.#open.has(key)) {
      diagnostics.error(place, `the ${this.noun} ${graph.show(object)} contains itself`);
      return undefined;
    }
    if (this.#open.size === FIXED_LIMITS.modelNesting.default) {
      diagnostics.error(place, pastFixedLimit(`${this.noun}s are nested too deeply here`, 'modelNesting'));
      return undefined;
    }
    this.#open.add(key);
    const result = visit();
    this.#open.delete(key);
    return result;
  }
}
