/** Picks the triples that a search keeps from an engine's hits. Every restriction applies before the limit. */
import type { OperatorContext } from '../../../../sparql/extension.js';
import type { TextQuery } from '../../query/text-query.js';
import { hasId } from '../../sorted-ids.js';
import type { StatementHits, StatementSearchOptions, TextSearcher } from '../../text-engine.js';
import type { TriplePart } from '../../text-settings.js';
import { widening } from '../widening.js';
import type { SearchArguments } from './statement-search.js';

const PAGE_SIZE = 1024;
const BYTES_PER_STATEMENT = 100;

/** The ids of a quad, and its score. */
export type Statement = Readonly<Record<TriplePart | 'graph' | 'score', number>>;

export interface Selection extends SearchArguments {
  readonly query: TextQuery;
  /** The part of a triple that is its match. */
  readonly part: TriplePart;
  /** Only these matches, in ascending order. */
  readonly matches?: Uint32Array;
  readonly limitsEachMatch: boolean;
  /** Otherwise a triple that several active graphs hold counts once. */
  readonly tellsGraphsApart: boolean;
}

/** Best first. */
export async function findStatements(
  searcher: TextSearcher,
  selection: Selection,
  context: OperatorContext,
): Promise<Statement[]> {
  const { query, limit, limitsEachMatch, leastScore } = selection;
  if (limit === 0) return [];
  const restrictions = restrictionsOf(selection, context);
  const search = (wanted: number) => searcher.searchStatements(query, { ...restrictions, limit: wanted });
  let kept: Statement[] = [];
  // Other languages, and copies of a triple in other graphs, can take the places of hits that belong in the answer.
  for await (const { hits, isLast } of widening(search, limitsEachMatch ? Infinity : limit, Infinity)) {
    kept = await keep(hits, selection, context);
    if (isLast || kept.length === limit || hits.scores[hits.size - 1] < leastScore) break;
  }
  return kept;
}

function restrictionsOf(
  { part, matches }: Selection,
  { activeGraphs }: OperatorContext,
): Omit<StatementSearchOptions, 'limit'> {
  const graphs = activeGraphs.kind === 'some' ? new Set(activeGraphs.graphs) : undefined;
  const isWanted = (candidate: TriplePart, id: number) => candidate !== part || !matches || hasId(matches, id);
  return {
    subjects: part === 'subject' ? matches : undefined,
    accepts: (graph, predicate, literal) =>
      (graphs?.has(graph) ?? true) && isWanted('predicate', predicate) && isWanted('object', literal),
  };
}

async function keep(hits: StatementHits, selection: Selection, context: OperatorContext): Promise<Statement[]> {
  const { part, limit, limitsEachMatch, leastScore, language } = selection;
  const mayRepeat = !selection.tellsGraphsApart && hits.graphs.some((graph) => graph !== hits.graphs[0]);
  const triples = new Set<string>();
  const countsByMatch = new Map<number, number>();
  const kept: Statement[] = [];

  for (let start = 0; start < hits.size && (limitsEachMatch || kept.length < limit); start += PAGE_SIZE) {
    await context.deadline.pause();
    context.memory.checkRoom((kept.length + triples.size) * BYTES_PER_STATEMENT, 'the hits of a text search');
    const literals = hits.literals.subarray(start, start + PAGE_SIZE);
    const texts = language === undefined ? [] : await context.terms.termsOf(literals);
    for (let offset = 0; offset < literals.length; offset++) {
      const statement = statementAt(hits, start + offset);
      const text = texts.at(offset);
      if (statement.score < leastScore) continue;
      if (text?.termType === 'Literal' && text.language.toLowerCase() !== language) continue;
      if (mayRepeat) {
        const triple = `${statement.subject} ${statement.predicate} ${statement.object}`;
        if (triples.has(triple)) continue;
        triples.add(triple);
      }
      const count = limitsEachMatch ? (countsByMatch.get(statement[part]) ?? 0) : kept.length;
      if (count === limit) continue;
      if (limitsEachMatch) countsByMatch.set(statement[part], count + 1);
      kept.push(statement);
    }
  }
  return kept;
}

function statementAt({ subjects, predicates, literals, graphs, scores }: StatementHits, row: number): Statement {
  return {
    subject: subjects[row],
    predicate: predicates[row],
    object: literals[row],
    graph: graphs[row],
    score: scores[row],
  };
}
