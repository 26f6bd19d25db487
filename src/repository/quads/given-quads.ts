/** Checks the quads and patterns that callers make, with any RDF/JS library. */
import type * as RdfJs from '@rdfjs/types';
import { DataError, messageOf, TrimaranError, UsageError } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import { CheckedTerms } from '../../formats/readers/checked-terms.js';
import { adoptTerm } from '../../rdf/foreign-terms.js';
import { DEFAULT_GRAPH, type DefaultGraph, type Quad, quad, type Resource, type Term } from '../../rdf/terms.js';

/** Nothing, or a variable, matches any term. */
export type TermPattern = RdfJs.Term | null | undefined;

/** Subject, predicate, object and graph. */
export type QuadPattern = readonly (Term | DefaultGraph | undefined)[];

export const POSITIONS = ['subject', 'predicate', 'object', 'graph'] as const;
type Position = (typeof POSITIONS)[number];

/** Turns the quads of one call into ours. Blank nodes keep their labels. */
export class QuadChecker {
  readonly #terms: CheckedTerms;
  #count = 0;

  constructor(settings: { readonly strict: boolean; readonly limits: Limits }) {
    this.#terms = new CheckedTerms(settings, (problem) => {
      throw new TypeError(problem);
    });
  }

  check(given: RdfJs.BaseQuad): Quad {
    this.#count++;
    if (typeof given !== 'object' || given === null || !('subject' in given)) {
      throw new DataError(`item ${this.#count} is not an RDF/JS quad, with a subject, a predicate and an object`);
    }
    const subject = this.#resource(given, 'subject');
    const predicate = this.#term(given, 'predicate');
    if (predicate.termType !== 'NamedNode') throw this.#fault('predicate', 'it must be an IRI');
    const isInDefault = !given.graph || given.graph.termType === 'DefaultGraph';
    const graph = isInDefault ? DEFAULT_GRAPH : this.#resource(given, 'graph');
    return quad(subject, predicate, this.#term(given, 'object'), graph);
  }

  #resource(given: RdfJs.BaseQuad, position: Position): Resource {
    const term = this.#term(given, position);
    if (term.termType === 'Literal') throw this.#fault(position, 'it cannot be a literal');
    return term;
  }

  #term(given: RdfJs.BaseQuad, position: Position): Term {
    try {
      const term = adoptTerm(given[position]);
      if (term.termType === 'NamedNode') return this.#terms.namedNode(term.value);
      if (term.termType === 'Literal' && !term.language) return this.#terms.typed(term.value, term.datatype.value);
      this.#terms.withinLimit(term.value);
      return term;
    } catch (cause) {
      throw this.#fault(position, cause instanceof TrimaranError ? cause.problem : messageOf(cause), cause);
    }
  }

  #fault(position: Position, problem: string, cause?: unknown): DataError {
    return new DataError(`the ${position} of quad ${this.#count}: ${problem}`, { cause });
  }
}

/** A term in a place where none of its kind can be, such as a literal subject, is no fault: it matches nothing. */
export function checkedPattern(...given: readonly TermPattern[]): QuadPattern {
  return POSITIONS.map((position, index) => {
    const term = given[index];
    if (term === undefined || term === null || term.termType === 'Variable') return undefined;
    return term.termType === 'DefaultGraph' ? DEFAULT_GRAPH : checkedTerm(term, `the ${position} to match`);
  });
}

export function checkedTerm(given: unknown, what: string): Term {
  try {
    return adoptTerm(given);
  } catch (cause) {
    throw new UsageError(`${what}: ${messageOf(cause)}`, { cause });
  }
}
