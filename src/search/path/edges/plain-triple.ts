import type { NamedNode } from '../../../rdf/terms.js';
import type { Pattern, PatternTerm, TriplePattern } from '../../../sparql/algebra/algebra.js';
import { inScopeVariables } from '../../../sparql/algebra/variables.js';

/** An edge pattern whose solutions are simply the store's triples. */
export interface PlainTriple {
  /** Absent if it is a variable. */
  readonly predicate?: NamedNode;
  /** The object is the start. */
  readonly isInverse: boolean;
}

export function asPlainTriple(pattern: Pattern, start: string, end: string): PlainTriple | undefined {
  const triple = soleTriple(pattern);
  if (!triple) return undefined;
  const { subject, predicate, object } = triple;
  const isInverse = isVariable(subject, end) && isVariable(object, start);
  if (!isInverse && !(isVariable(subject, start) && isVariable(object, end))) return undefined;
  if (predicate.termType === 'NamedNode') return { predicate, isInverse };
  if (predicate.value === start || predicate.value === end) return undefined;
  return { isInverse };
}

function soleTriple(pattern: Pattern): TriplePattern | undefined {
  switch (pattern.kind) {
    case 'bgp':
      return pattern.triples.length === 1 ? pattern.triples[0] : undefined;
    case 'project':
      return soleTriple(pattern.input);
    case 'distinct':
    case 'reduced': {
      // Triples are distinct already, unless a part of them has been projected away.
      const triple = soleTriple(pattern.input);
      const kept = inScopeVariables(pattern);
      const isWhole = triple?.predicate.termType === 'NamedNode' || kept.includes(triple?.predicate.value ?? '');
      return isWhole ? triple : undefined;
    }
    default:
      return undefined;
  }
}

function isVariable(term: PatternTerm, name: string): boolean {
  return term.termType === 'Variable' && term.value === name;
}
