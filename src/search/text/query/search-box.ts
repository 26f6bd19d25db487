/** The syntaxes for a search box. They have no operators, so any text is a query. */
import { typedAccents } from '../analysis/accents.js';
import { type Analyzer, wordsOf } from '../analysis/analyzer.js';
import { literalKey, literalStartKey, normalizedLiteral, similarLiteralsKey } from '../analysis/keys.js';
import { analyzedQuery } from './expand-query.js';
import { anyOf, type TextQuery } from './text-query.js';

/** No word scores more than its rarity, which is ln(1 + 2^33) at the most. */
const HIGHEST_WORD_SCORE = 23;
/** For a literal that is typed to its end. A half-typed word is often by chance a word or a stem, and must not win by that. */
const COMPLETION_WEIGHT = 2 * HIGHEST_WORD_SCORE;
/** "Poe" may be the start of "Pökeln", but is more likely that of "Poesie". */
const RESPELT_WEIGHT = 0.25;

/** Any of the words. */
export function parsePlain(text: string, analyzer: Analyzer, field?: string): TextQuery {
  const words = analyzedQuery(analyzer, (splitter) => anyOf(wordQueries(wordsOf(splitter, text), field)));
  return withEqualLiteralsFirst(words, text, analyzer, field);
}

/** All the words, the last as a prefix. A literal that begins with the text scores by how much of it is typed. */
export function parseTypeahead(text: string, analyzer: Analyzer, field?: string): TextQuery {
  const words = analyzedQuery(analyzer, (splitter) => {
    const typed = wordsOf(splitter, text);
    const last = typed.pop();
    if (last === undefined) return anyOf([]);
    // As the only required clause, the whole word counts even if it is a stop word.
    const whole: TextQuery = { kind: 'boolean', required: wordQueries([last], field), optional: [], prohibited: [] };
    const started = inEachSpelling(last, analyzer, (word) => ({
      kind: 'prefix',
      field,
      prefix: analyzer.normalize(word),
    }));
    const completions = inEachSpelling(text, analyzer, (start) => literalsBeginningWith(start, analyzer, field));
    return {
      kind: 'boolean',
      required: [...wordQueries(typed, field), anyOf([...started, whole])],
      optional: [{ kind: 'boost', factor: COMPLETION_WEIGHT, query: anyOf(completions) }],
      prohibited: [],
    };
  });
  return withEqualLiteralsFirst(words, text, analyzer, field);
}

/** Words are filed without their language, so among several, one's other spelling would find the words of all. */
function inEachSpelling(typed: string, analyzer: Analyzer, queryOf: (spelling: string) => TextQuery): TextQuery[] {
  const languages = analyzer.stemming?.languages();
  const normalized = analyzer.normalize(typed);
  const respelt = languages?.length === 1 ? languages[0].respell?.(normalized) : undefined;
  if (respelt === undefined || respelt === normalized) return [queryOf(typed)];
  return [queryOf(typed), { kind: 'boost', factor: RESPELT_WEIGHT, query: queryOf(respelt) }];
}

function literalsBeginningWith(text: string, analyzer: Analyzer, field: string | undefined): TextQuery {
  const normalized = normalizedLiteral(text, analyzer);
  const literal = { normalized, mayGoOn: true, accented: typedAccents(text) };
  return { kind: 'prefix', field, prefix: literalStartKey(normalized), literal };
}

function wordQueries(words: readonly string[], field: string | undefined): TextQuery[] {
  return words.map((word) => ({ kind: 'word', field, word }));
}

/** It is all in the score, so limits and ORDER BY keep the order. An equal literal has both keys, a similar one has one. */
function withEqualLiteralsFirst(words: TextQuery, text: string, analyzer: Analyzer, field?: string): TextQuery {
  if (text.trim() === '') return words;
  const factor = highestScore(words) + 1;
  const keys = [similarLiteralsKey(text, analyzer), literalKey(text, analyzer)];
  const literal = { normalized: normalizedLiteral(text, analyzer), mayGoOn: false };
  const bonuses = keys.map((prefix): TextQuery => ({
    kind: 'boost',
    factor,
    query: { kind: 'prefix', field, prefix, literal },
  }));
  return anyOf([words, ...bonuses]);
}

function highestScore(query: TextQuery): number {
  switch (query.kind) {
    case 'boolean':
      return [...query.required, ...query.optional].reduce((sum, clause) => sum + highestScore(clause), 0);
    case 'boost':
      return query.factor * highestScore(query.query);
    case 'phrase':
      return query.words.length * HIGHEST_WORD_SCORE;
    case 'prefix':
      return 1;
    default:
      return HIGHEST_WORD_SCORE;
  }
}
