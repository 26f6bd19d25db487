import { QueryError } from '../../base/errors.js';
import { BUILT_IN_PREFIXES } from '../../rdf/prefixes.js';
import type { PatternTerm, TriplePattern } from '../../sparql/algebra/algebra.js';
import { hasPredicate, showTerm } from './pattern-terms.js';

/** The triples of one subject, read as the parameters of a search. Parameters go by their local names. */
export class ParameterNode {
  /** The triples that have been asked for. */
  readonly used = new Set<TriplePattern>();

  constructor(
    private readonly prefix: keyof typeof BUILT_IN_PREFIXES,
    readonly triples: readonly TriplePattern[],
  ) {}

  all(name: string): PatternTerm[] {
    const iri = BUILT_IN_PREFIXES[this.prefix] + name;
    const found = this.triples.filter((triple) => hasPredicate(triple, iri));
    for (const triple of found) this.used.add(triple);
    return found.map(({ object }) => object);
  }

  single(name: string): PatternTerm | undefined {
    const values = this.all(name);
    if (values.length <= 1) return values.at(0);
    throw new QueryError(
      `${this.prefix}:${name} may be given only once, but has ${values.map(showTerm).join(' and ')}`,
    );
  }

  /** The name of the variable. */
  variable(name: string): string | undefined {
    const term = this.single(name);
    if (term && term.termType !== 'Variable') throw this.wrongValue(name, 'a variable', term);
    return term?.value;
  }

  iri(name: string): string | undefined {
    const term = this.single(name);
    if (term && term.termType !== 'NamedNode') throw this.wrongValue(name, 'an IRI', term);
    return term?.value;
  }

  wrongValue(name: string, expected: string, term: PatternTerm): QueryError {
    return new QueryError(`the object of ${this.prefix}:${name} must be ${expected}, not ${showTerm(term)}`);
  }
}
