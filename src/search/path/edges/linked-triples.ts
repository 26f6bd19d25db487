/** Edge patterns that can be solved from one node outwards, such as `?leg :from ?start ; :to ?end ; :km ?km`. */
import type { Pattern, PatternTerm, TriplePattern } from '../../../sparql/algebra/algebra.js';
import { expandPaths } from '../../../sparql/algebra/paths.js';
import { hiddenVariable } from '../../../sparql/algebra/variables.js';

/** The pattern's triples, if it has nothing else, each has a constant predicate, and variables tie all to `start`. */
export function asLinkedTriples(pattern: Pattern, start: string): TriplePattern[] | undefined {
  let body = pattern;
  while (body.kind === 'project') body = body.input;
  let count = 0;
  const triples = triplesOf(expandPaths(body, () => hiddenVariable(`link#${count++}`)));
  if (!triples?.every(({ predicate }) => predicate.termType === 'NamedNode')) return undefined;
  return inLookUpOrder(triples, start).length === triples.length ? triples : undefined;
}

/** Each has a variable of those before it, or `first`. Those that only test come early. Unreachable ones are left out. */
export function inLookUpOrder<Triple extends TriplePattern>(triples: readonly Triple[], first: string): Triple[] {
  const known = new Set([first]);
  const isKnown = (term: PatternTerm) => term.termType === 'Variable' && known.has(term.value);
  const isOpen = (term: PatternTerm) => term.termType === 'Variable' && !known.has(term.value);
  const ordered: Triple[] = [];
  for (;;) {
    const reached = triples.filter((triple) => !ordered.includes(triple) && endsOf(triple).some(isKnown));
    const next = reached.find((triple) => !endsOf(triple).some(isOpen)) ?? reached.at(0);
    if (!next) return ordered;
    ordered.push(next);
    for (const term of endsOf(next).filter(isOpen)) known.add(term.value);
  }
}

function endsOf({ subject, object }: TriplePattern): PatternTerm[] {
  return [subject, object];
}

function triplesOf(pattern: Pattern): TriplePattern[] | undefined {
  if (pattern.kind === 'bgp') return [...pattern.triples];
  if (pattern.kind !== 'join') return undefined;
  const parts = pattern.inputs.map(triplesOf);
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}
