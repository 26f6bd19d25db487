import { IriShortener } from '../../formats/iri-shortener.js';
import { isPlainLocalName, termToPrefixedTurtle } from '../../formats/term-syntax.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import { namedNode, type Term } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import type { Filter } from '../model.js';
import type { TripleFilter } from '../triple-filter.js';

/** Puts terms and filters into words, with the prefixes that the reader knows. */
export class Wording {
  readonly #shortener: IriShortener;

  constructor(prefixes: Prefixes) {
    this.#shortener = new IriShortener(prefixes, isPlainLocalName);
  }

  /** Those that have been needed so far. */
  get usedPrefixes(): Prefixes {
    return Object.fromEntries(this.#shortener.used);
  }

  readonly term = (term: Term): string => termToPrefixedTurtle(term, this.#shortener);

  readonly iri = (iri: string): string => this.term(namedNode(iri));

  /** Reads like `predicate is rdfs:label and (language is en or type is ex:Book)`. */
  filter(filter: Filter | TripleFilter): string {
    switch (filter.kind) {
      case 'all':
      case 'any': {
        if (filter.filters.length === 0) return filter.kind === 'all' ? 'any triple' : 'no triple';
        if (filter.filters.length === 1) return this.filter(filter.filters[0]);
        const operands = filter.filters.map((part) =>
          'filters' in part ? `(${this.filter(part)})` : this.filter(part),
        );
        return operands.join(filter.kind === 'all' ? ' and ' : ' or ');
      }
      case 'triples':
        return this.filter(filter.test);
      case 'queries':
        return filter.feature === 'hasTextSearch' ? 'query has a text search' : 'query calls a GeoSPARQL function';
      case 'predicate':
        return `predicate is ${oneOf(filter.predicates.map(this.iri))}`;
      case 'language':
        return `language is ${oneOf([...filter.languages, ...(filter.untagged ? ['(no tag)'] : [])])}`;
      case 'type':
        return `${filter.predicate === RDF.type ? 'type' : this.iri(filter.predicate)} is ${oneOf(filter.types.map(this.term))}`;
    }
  }
}

function oneOf(choices: readonly string[]): string {
  return choices.length === 1 ? choices[0] : `in [${choices.join(', ')}]`;
}
