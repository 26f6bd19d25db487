/** What every dialect makes of a group's triples. */
import type { Pattern, TriplePattern } from '../../../sparql/algebra/algebra.js';
import { joinOf } from '../../../sparql/algebra/build.js';

/** The triples that belong to searches. One of each search has the pattern that replaces them all. */
export type Claims = ReadonlyMap<TriplePattern, Pattern | undefined>;

/** Stands for a search that no index answers. */
export function unanswered(description: string, variables: readonly string[]): Pattern {
  return { kind: 'values', variables, rows: [], unansweredSearch: description };
}

/** Keeps the written order, which is that of the columns of `SELECT *`. */
export function replaceClaimed(triples: readonly TriplePattern[], claims: Claims): Pattern {
  const inputs: Pattern[] = [];
  let ordinary: TriplePattern[] = [];
  for (const triple of triples) {
    const replacement = claims.get(triple);
    if (replacement) {
      inputs.push(replacement);
      ordinary = [];
    } else if (!claims.has(triple)) {
      if (ordinary.length === 0) inputs.push({ kind: 'bgp', triples: ordinary });
      ordinary.push(triple);
    }
  }
  return joinOf(inputs);
}
