import { QueryError } from '../../../rdf/errors.js';
import { ALL_OF_LEFT, BOTH, mergeHits, ONLY_LEFT, uniteHits } from '../builtin/hit-lists.js';
import type { LeafQuery, TextQuery } from '../query/text-query.js';
import type { Hits } from '../text-engine.js';
import type { FoundStatement, Piece, PieceFinder } from './piece-finder.js';

const REFUSED_SYNTAX = {
  phrase: 'phrases ("a b")',
  fuzzy: 'fuzzy terms (a~)',
  regex: 'regular expressions (/a/) or wildcards other than a final *',
  range: 'ranges ([a TO b])',
};

/** A word and a prefix are the same here, so that a word is found inside others while it is still being typed. */
export function pieceOf(query: LeafQuery): Piece {
  if (query.kind === 'word') return { text: query.word, field: query.field };
  if (query.kind === 'prefix') return { text: query.prefix, field: query.field };
  throw new QueryError(
    `mdlc:flexSearchEngine cannot search for ${REFUSED_SYNTAX[query.kind]}; use plain words, or an index with mdlc:builtinEngine`,
  );
}

/** Hits are sorted by subject and graph. Every clause is looked at, so what is refused does not depend on the data. */
export async function matchDocuments(
  query: TextQuery,
  finder: PieceFinder,
  keeps: (subject: number) => boolean,
): Promise<Hits> {
  const match = (clause: TextQuery) => matchDocuments(clause, finder, keeps);
  if (query.kind === 'boost') {
    const hits = await match(query.query);
    return { ...hits, scores: hits.scores.map((score) => score * query.factor) };
  }
  if (query.kind === 'boolean') {
    let hits = await uniteHits(query.optional, match);
    if (query.required.length > 0) {
      let withAll = await match(query.required[0]);
      for (const clause of query.required.slice(1)) withAll = mergeHits(withAll, await match(clause), BOTH);
      hits = mergeHits(withAll, hits, ALL_OF_LEFT);
    }
    return mergeHits(hits, await uniteHits(query.prohibited, match), ONLY_LEFT);
  }
  const statements = await (query.kind === 'everything'
    ? finder.everyStatement()
    : finder.statementsWith(pieceOf(query)));
  return documentsOf(statements.filter(({ subject }) => keeps(subject)));
}

/** A document scores as its best statement, so that many synonyms do not add up to a better match. */
function documentsOf(statements: readonly FoundStatement[]): Hits {
  const best = statements
    .toSorted((left, right) => left.subject - right.subject || left.graph - right.graph || right.score - left.score)
    .filter(
      ({ subject, graph }, row, all) => row === 0 || all[row - 1].subject !== subject || all[row - 1].graph !== graph,
    );
  return {
    size: best.length,
    subjects: Uint32Array.from(best, ({ subject }) => subject),
    graphs: Uint32Array.from(best, ({ graph }) => graph),
    scores: Float64Array.from(best, ({ score }) => score),
  };
}
