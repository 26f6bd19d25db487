/** Finds the indexed words that a part of a query stands for, by walking the word tree. */
import { FIRST_WORD } from '../../analysis/keys.js';
import type { LeafQuery, RangeEnd, TextQueryOf } from '../../query/text-query.js';
import { compileWordRegex, isInRange } from '../../query/word-patterns.js';
import { EditDistance } from './edit-distance.js';
import type { IndexedWord, IndexReader, WordRange } from './index-reader.js';

const MOST_FUZZY_WORDS = 50;

/** For a phrase: its words in order, or none if the index lacks one. */
export async function expandWords(query: LeafQuery, reader: IndexReader): Promise<IndexedWord[]> {
  switch (query.kind) {
    case 'word':
      return allOrNone([query.word], reader);
    case 'phrase':
      return allOrNone(query.words, reader);
    case 'prefix':
      return reader.words(startingWith(query.prefix));
    case 'regex':
      return reader.words(startingWith(query.prefix, compileWordRegex(query.source)));
    case 'range':
      return reader.words(between(query));
    case 'fuzzy':
      return closestWords(query, reader);
    default:
      return query satisfies never;
  }
}

export function startingWith(prefix: string, accepts: WordRange['accepts'] = () => true): WordRange {
  return { from: prefix || FIRST_WORD, isPast: (word) => !word.startsWith(prefix), accepts };
}

/** 1 for the word itself, and less for each edit. */
export function similarity(query: TextQueryOf<'fuzzy'>, word: string): number {
  return 1 - new EditDistance(query.word, query.edits).to(word) / Math.min([...query.word].length, [...word].length);
}

async function allOrNone(texts: readonly string[], reader: IndexReader): Promise<IndexedWord[]> {
  const words: IndexedWord[] = [];
  for (const text of texts) {
    await reader.context.deadline.pause();
    const word = await reader.word(text);
    if (!word) return [];
    words.push(word);
  }
  return words;
}

/** The tree is in UTF-16 order and a range in code point order. They agree up to a bound's first high code unit. */
function between(range: TextQueryOf<'range'>): WordRange {
  const { lower, upper } = range;
  const agreedPart = (end: RangeEnd | undefined) => end?.word.replace(/[\ud800-\uffff].*/s, '') ?? '';
  const last = agreedPart(upper);
  return {
    from: agreedPart(lower) > FIRST_WORD ? agreedPart(lower) : FIRST_WORD,
    isPast: (word) => word > last && !word.startsWith(last),
    accepts: (word) => isInRange(word, range),
  };
}

async function closestWords(query: TextQueryOf<'fuzzy'>, reader: IndexReader): Promise<IndexedWord[]> {
  const distance = new EditDistance(query.word, query.edits);
  const isClose = (word: string) => distance.to(word) <= query.edits;
  const prefix = [...query.word].slice(0, reader.settings.fuzzyPrefixLength).join('');
  const ranked = (await reader.words(startingWith(prefix, isClose)))
    .map((word) => ({ word, closeness: similarity(query, word.text) }))
    .sort((left, right) => right.closeness - left.closeness);

  const field = await reader.field(query.field);
  const closest: IndexedWord[] = [];
  for (const { word } of ranked) {
    if ((await reader.documentFrequency(word, field)) > 0) closest.push(word);
    if (closest.length === MOST_FUZZY_WORDS) break;
  }
  return closest;
}
