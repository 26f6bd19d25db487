/** An analyzed query in OpenSearch's query language. A user's text is only ever a value in it. */
import { QueryError } from '../../../base/errors.js';
import type { Json } from '../../../storage/section.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { FIRST_WORD } from '../analysis/keys.js';
import { predicateIdsOfField } from '../engine-rules.js';
import type { LeafQuery, PatternQuery, TextQuery } from '../query/text-query.js';
import type { EngineSettings } from '../text-engine.js';
import {
  EVERY_PREDICATE,
  literalTerm,
  NEXT_POSITION,
  POSITIONS_BETWEEN_LITERALS,
  termOf,
  wordsField,
} from './documents.js';

const NOTHING: Json = { match_none: {} };
/** Stem keys are no words. */
const ANY_WORD = '[^\u0001].*';

/** 'ALL' leaves out the complement. */
const REGEX_OPERATORS = 'COMPLEMENT|INTERSECTION|EMPTY|ANYSTRING|INTERVAL';

export async function translateQuery(query: TextQuery, settings: EngineSettings, snapshot: Snapshot): Promise<Json> {
  const translate = (clause: TextQuery) => translateQuery(clause, settings, snapshot);
  if (query.kind === 'everything') return { match_all: {} };
  if (query.kind === 'boost') return { bool: { must: await translate(query.query), boost: query.factor } };
  if (query.kind === 'boolean') {
    const [must, should, prohibited] = await Promise.all(
      [query.required, query.optional, query.prohibited].map((clauses) => Promise.all(clauses.map(translate))),
    );
    return must.length + should.length === 0 ? NOTHING : { bool: { must, should, must_not: prohibited } };
  }

  const predicates =
    query.field === undefined ? [EVERY_PREDICATE] : await predicateIdsOfField(query.field, settings, snapshot);
  const clauses = predicates.map((predicate) => leafIn(predicate, query, settings));
  if (clauses.length <= 1) return clauses.at(0) ?? NOTHING;
  const inAny = { bool: { should: clauses } };
  return ['prefix', 'regex', 'range'].includes(query.kind) ? { constant_score: { filter: inAny } } : inAny;
}

function leafIn(predicate: number, query: LeafQuery, { fuzzyPrefixLength }: EngineSettings): Json {
  const field = wordsField(predicate);
  switch (query.kind) {
    case 'word':
      return { term: { [field]: termOf(query.word) } };
    case 'phrase': {
      const { words, slop } = query;
      if (slop > 0 && slop + words.length >= POSITIONS_BETWEEN_LITERALS) {
        throw new QueryError(
          `on mdlc:openSearchEngine, a phrase's slop and its words must add up to less than ${POSITIONS_BETWEEN_LITERALS}`,
        );
      }
      return { match_phrase: { [field]: { query: words.map(termOf).join(NEXT_POSITION), slop } } };
    }
    case 'fuzzy':
      return { fuzzy: { [field]: { value: query.word, fuzziness: query.edits, prefix_length: fuzzyPrefixLength } } };
    default:
      return { constant_score: { filter: patternIn(predicate, query) } };
  }
}

function patternIn(predicate: number, query: PatternQuery): Json {
  const field = wordsField(predicate);
  switch (query.kind) {
    case 'prefix':
      if (query.literal) return { prefix: { literals: literalTerm(predicate, query.prefix) } };
      return query.prefix ? { prefix: { [field]: query.prefix } } : { range: { [field]: { gte: FIRST_WORD } } };
    case 'regex':
      return { regexp: { [field]: { value: `(${query.source})&(${ANY_WORD})`, flags: REGEX_OPERATORS } } };
    case 'range': {
      const { lower, upper } = query;
      const from = lower && lower.word > FIRST_WORD ? lower : { word: FIRST_WORD, inclusive: true };
      const to = upper && { [upper.inclusive ? 'lte' : 'lt']: upper.word };
      return { range: { [field]: { [from.inclusive ? 'gte' : 'gt']: from.word, ...to } } };
    }
    default:
      return query satisfies never;
  }
}
