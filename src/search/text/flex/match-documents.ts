import {
  ALL_OF_LEFT,
  boostMatches,
  BOTH,
  type Matches,
  mergeMatches,
  noMatches,
  ONLY_LEFT,
  uniteMatches,
} from '../matches.js';
import type { TextQuery } from '../query/text-query.js';
import type { FoundStatement, PieceFinder } from './piece-finder.js';
import { pieceOf } from './pieces.js';

/** What names a document. */
export type DocumentKey = readonly ('subject' | 'graph' | 'predicate' | 'literal')[];

/** Every clause is looked at, so what is refused does not depend on the data. */
export async function matchDocuments(
  query: TextQuery,
  finder: PieceFinder,
  key: DocumentKey,
  keeps: (statement: FoundStatement) => boolean,
): Promise<Matches> {
  const match = (clause: TextQuery) => matchDocuments(clause, finder, key, keeps);
  const matchAny = async (clauses: readonly TextQuery[]) =>
    clauses.length === 0 ? noMatches(key.length) : uniteMatches(clauses, match);
  if (query.kind === 'boost') return boostMatches(await match(query.query), query.factor);
  if (query.kind === 'boolean') {
    let hits = await matchAny(query.optional);
    if (query.required.length > 0) {
      let withAll = await match(query.required[0]);
      for (const clause of query.required.slice(1)) withAll = mergeMatches(withAll, await match(clause), BOTH);
      hits = mergeMatches(withAll, hits, ALL_OF_LEFT);
    }
    return mergeMatches(hits, await matchAny(query.prohibited), ONLY_LEFT);
  }
  const statements = await (query.kind === 'everything'
    ? finder.everyStatement()
    : finder.statementsWith(pieceOf(query)));
  return documentsOf(statements.filter(keeps), key);
}

/** A document scores as its best statement, so that many synonyms do not add up to a better match. */
function documentsOf(statements: readonly FoundStatement[], key: DocumentKey): Matches {
  const compare = (left: FoundStatement, right: FoundStatement) =>
    key.reduce((order, part) => order || left[part] - right[part], 0);
  const best = statements
    .toSorted((left, right) => compare(left, right) || right.score - left.score)
    .filter((statement, row, all) => row === 0 || compare(all[row - 1], statement) !== 0);
  return {
    size: best.length,
    keys: key.map((part) => Uint32Array.from(best, (statement) => statement[part])),
    scores: Float64Array.from(best, ({ score }) => score),
  };
}
