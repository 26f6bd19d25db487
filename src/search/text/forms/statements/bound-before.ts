import type { Pattern, TriplePattern } from '../../../../sparql/algebra/algebra.js';
import { childrenOf } from '../../../../sparql/algebra/traverse.js';
import { inScopeVariables, termsOfTriple, variablesAmong } from '../../../../sparql/algebra/variables.js';

/**
 * The variables that an engine which runs patterns in written order has bound when it reaches a search, given as its
 * triples. Going by the text, not by our plan, keeps the answer the same whichever order the planner picks.
 */
export function boundBefore(search: ReadonlySet<TriplePattern>, query: Pattern): readonly string[] {
  const find = (pattern: Pattern, outer: readonly string[]): readonly string[] | undefined => {
    if (pattern.kind === 'bgp') {
      const place = pattern.triples.findIndex((triple) => search.has(triple));
      if (place === -1) return undefined;
      return [...outer, ...variablesAmong(pattern.triples.slice(0, place).flatMap(termsOfTriple))];
    }
    let bound = pattern.kind === 'project' ? [] : outer;
    for (const child of childrenOf(pattern)) {
      const found = find(child, bound);
      if (found) return found;
      if (pattern.kind !== 'union' && pattern.kind !== 'minus') bound = [...bound, ...inScopeVariables(child)];
    }
    return undefined;
  };
  return find(query, []) ?? [];
}
