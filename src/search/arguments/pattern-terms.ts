/** Recognizing the terms of a search form, and naming them in errors. */
import { termToTurtle } from '../../formats/term-syntax.js';
import type { Pattern, PatternOf, PatternTerm, TriplePattern } from '../../sparql/algebra/algebra.js';
import { isHiddenVariable } from '../../sparql/algebra/variables.js';

export function isIri(term: PatternTerm | undefined, iri: string): boolean {
  return term?.termType === 'NamedNode' && term.value === iri;
}

export function hasPredicate({ predicate }: TriplePattern, iri: string): boolean {
  return isIri(predicate, iri);
}

export function isService(pattern: Pattern, iri: string): pattern is PatternOf<'service'> {
  return pattern.kind === 'service' && isIri(pattern.name, iri);
}

export function showTerm(term: PatternTerm): string {
  if (term.termType !== 'Variable') return termToTurtle(term);
  return isHiddenVariable(term.value) ? 'a blank node' : `?${term.value}`;
}
