import type * as RdfJs from '@rdfjs/types';
import { DEFAULT_LIMITS } from '../../base/limits.js';
import { termKey } from '../../rdf/term-key.js';
import type { Quad } from '../../rdf/terms.js';
import { checkedPattern, QuadChecker, type TermPattern } from './given-quads.js';

/** A small set of quads in memory. Changing it does not change the repository that they came from. */
export class QuadDataset implements RdfJs.DatasetCore<Quad, RdfJs.Quad> {
  readonly #quads: Map<string, Quad>;

  constructor(quads: Iterable<Quad> = []) {
    this.#quads = new Map(Array.from(quads, (quad) => [keyOf(quad), quad]));
  }

  get size(): number {
    return this.#quads.size;
  }

  add(given: RdfJs.Quad): this {
    const quad = adopted(given);
    this.#quads.set(keyOf(quad), quad);
    return this;
  }

  delete(quad: RdfJs.Quad): this {
    this.#quads.delete(keyOf(adopted(quad)));
    return this;
  }

  has(quad: RdfJs.Quad): boolean {
    return this.#quads.has(keyOf(adopted(quad)));
  }

  match(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern, graph?: TermPattern): QuadDataset {
    const pattern = checkedPattern(subject, predicate, object, graph);
    const fits = (quad: Quad) => termsOf(quad).every((term, position) => pattern[position]?.equals(term) ?? true);
    return new QuadDataset([...this].filter(fits));
  }

  [Symbol.iterator](): Iterator<Quad> {
    return this.#quads.values();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Quad[] {
    return [...this];
  }
}

function adopted(quad: RdfJs.Quad): Quad {
  return new QuadChecker({ strict: false, limits: { ...DEFAULT_LIMITS, termLength: Infinity } }).check(quad);
}

function termsOf({ subject, predicate, object, graph }: Quad) {
  return [subject, predicate, object, graph];
}

function keyOf(quad: Quad): string {
  return JSON.stringify(termsOf(quad).map((term) => (term.termType === 'DefaultGraph' ? null : termKey(term))));
}
