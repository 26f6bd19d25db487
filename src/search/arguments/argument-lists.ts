import { QueryError } from '../../base/errors.js';
import { RDF } from '../../rdf/vocabulary.js';
import type { PatternTerm, TriplePattern } from '../../sparql/algebra/algebra.js';
import { isHiddenVariable } from '../../sparql/algebra/variables.js';
import { hasPredicate, isIri } from './pattern-terms.js';

/** Reads the `( … )` lists on either side of a property function, which the parser has turned into triples. */
export class ArgumentLists {
  /** The triples of the lists that have been read. */
  readonly used = new Set<TriplePattern>();

  constructor(
    private readonly form: string,
    private readonly group: readonly TriplePattern[],
  ) {}

  /** The items of a list, or undefined if the term is none. */
  items(list: PatternTerm): PatternTerm[] | undefined {
    if (!isEmptyList(list) && !this.#link(list, RDF.first)) return undefined;
    const items: PatternTerm[] = [];
    for (let cell = list; !isEmptyList(cell);) {
      const [first, rest] = [this.#link(cell, RDF.first), this.#link(cell, RDF.rest)];
      if (!first || !rest || this.used.has(first)) throw new QueryError(`a list of ${this.form} is ill-formed`);
      this.used.add(first).add(rest);
      items.push(first.object);
      cell = rest.object;
    }
    return items;
  }

  #link(cell: PatternTerm, predicate: string): TriplePattern | undefined {
    if (cell.termType !== 'Variable' || !isHiddenVariable(cell.value)) return undefined;
    return this.group.find((triple) => triple.subject.equals(cell) && hasPredicate(triple, predicate));
  }
}

function isEmptyList(term: PatternTerm): boolean {
  return isIri(term, RDF.nil);
}
