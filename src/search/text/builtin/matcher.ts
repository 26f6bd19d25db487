import { rowsOf } from '../../../storage/rows.js';
import { Uint32List } from '../../../storage/rows-builder.js';
import { sortUnique } from '../../../storage/sort-rows.js';
import type { LeafQuery, PatternQuery, TextQuery, TextQueryOf } from '../query/text-query.js';
import type { Hits } from '../text-engine.js';
import { Occurrences, rarity } from './bm25.js';
import { expandWords, similarity } from './expand-words.js';
import { findPhrase } from './find-phrase.js';
import { ALL_OF_LEFT, BOTH, hitsOf, mergeHits, ONLY_LEFT, uniteHits } from './hit-lists.js';
import { type Field, type IndexedWord, type IndexReader, isInField } from './index-reader.js';
import { GRAPH, PREDICATE, SUBJECT } from './index-trees.js';

/** Ascending subjects that a search is confined to, or undefined for all. */
type Subjects = Uint32Array | undefined;

/** Finds and scores the documents of a query, a clause at a time. Hits are sorted by subject and graph. */
export class Matcher {
  readonly #expansions = new WeakMap<LeafQuery, IndexedWord[]>();

  constructor(private readonly reader: IndexReader) {}

  async wordsOf(query: LeafQuery): Promise<IndexedWord[]> {
    const words = this.#expansions.get(query) ?? (await expandWords(query, this.reader));
    this.#expansions.set(query, words);
    return words;
  }

  /** No more documents than this can match. */
  async estimate(query: TextQuery): Promise<number> {
    if (query.kind === 'everything') return (await this.reader.field(undefined)).documents;
    if (query.kind === 'boost') return this.estimate(query.query);
    if (query.kind === 'boolean') {
      const needsAll = query.required.length > 0;
      const sizes = await this.#estimates(needsAll ? query.required : query.optional);
      return needsAll ? least(sizes) : sum(sizes);
    }
    const frequencies = await this.#frequencies(query);
    const documents = query.kind === 'phrase' ? least(frequencies) : sum(frequencies);
    return Math.min(documents, (await this.reader.field(query.field)).documents);
  }

  async match(query: TextQuery, subjects: Subjects): Promise<Hits> {
    await this.reader.context.deadline.pause();
    switch (query.kind) {
      case 'everything':
        return this.reader.everyDocument(subjects);
      case 'boost': {
        const hits = await this.match(query.query, subjects);
        return { ...hits, scores: hits.scores.map((score) => score * query.factor) };
      }
      case 'boolean':
        return this.#matchBoolean(query, subjects);
      case 'word':
      case 'fuzzy':
        return this.#matchWords(query, subjects);
      case 'phrase':
        return this.#matchPhrase(query, subjects);
      case 'prefix':
      case 'regex':
      case 'range':
        return this.#matchPattern(query, subjects);
      default:
        return query satisfies never;
    }
  }

  async #matchBoolean({ required, optional, prohibited }: TextQueryOf<'boolean'>, subjects: Subjects): Promise<Hits> {
    const matchAny = (clauses: readonly TextQuery[], among: Subjects) =>
      uniteHits(clauses, (clause) => this.match(clause, among));
    let hits = await (required.length > 0 ? this.#matchAll(required, subjects) : matchAny(optional, subjects));
    if (prohibited.length > 0) hits = mergeHits(hits, await matchAny(prohibited, hits.subjects), ONLY_LEFT);
    if (required.length === 0 || optional.length === 0) return hits;
    return mergeHits(hits, await matchAny(optional, hits.subjects), ALL_OF_LEFT);
  }

  /** The rarest clause goes first, and the others read only the postings of what is left. */
  async #matchAll(clauses: readonly TextQuery[], subjects: Subjects): Promise<Hits> {
    const sizes = await this.#estimates(clauses);
    const [rarest, ...others] = [...clauses.keys()].sort((left, right) => sizes[left] - sizes[right]);
    let hits = await this.match(clauses[rarest], subjects);
    for (const other of others) hits = mergeHits(hits, await this.match(clauses[other], hits.subjects), BOTH);
    return hits;
  }

  async #matchWords(query: TextQueryOf<'word' | 'fuzzy'>, subjects: Subjects): Promise<Hits> {
    const field = await this.reader.field(query.field);
    // All spellings count as common as the commonest, or a rare typo would outrank the word that was asked for.
    const weight = rarity(Math.max(0, ...(await this.#frequencies(query))), field);
    return uniteHits(await this.wordsOf(query), (word) => {
      const closeness = query.kind === 'fuzzy' ? Math.max(0, similarity(query, word.text)) : 1;
      return this.#scoreWord(word, field, weight * closeness, subjects);
    });
  }

  async #scoreWord(word: IndexedWord, field: Field, weight: number, subjects: Subjects): Promise<Hits> {
    const occurrences = new Occurrences(field);
    await this.reader.visit(this.reader.trees.postings, word.id, subjects, (leaf, start, end) => {
      for (let row = start; row < end; row++) occurrences.add(leaf, row, 1);
    });
    return occurrences.score(weight, this.reader);
  }

  async #matchPhrase(query: TextQueryOf<'phrase'>, subjects: Subjects): Promise<Hits> {
    const field = await this.reader.field(query.field);
    const occurrences = new Occurrences(field);
    const phrase = { words: await this.wordsOf(query), slop: query.slop };
    await findPhrase(this.reader, phrase, subjects, (postings, rows, moves) => {
      occurrences.add(postings[0], rows[0], 1 / (1 + moves));
    });
    const rarities = (await this.#frequencies(query)).map((documents) => rarity(documents, field));
    return occurrences.score(sum(rarities), this.reader);
  }

  /** Every document scores 1, however many of the words it has. */
  async #matchPattern(query: PatternQuery, only: Subjects): Promise<Hits> {
    const field = await this.reader.field(query.field);
    const [subjects, graphs] = [new Uint32List(), new Uint32List()];
    for (const word of await this.wordsOf(query)) {
      await this.reader.visit(this.reader.trees.postings, word.id, only, ({ columns }, start, end) => {
        for (let row = start; row < end; row++) {
          if (!isInField(field, columns[PREDICATE][row])) continue;
          subjects.push(columns[SUBJECT][row]);
          graphs.push(columns[GRAPH][row]);
        }
      });
    }
    const { columns } = sortUnique({ keyColumns: 2 }, rowsOf([subjects.toArray(), graphs.toArray()]));
    return hitsOf(columns[0], columns[1], 1);
  }

  async #estimates(queries: readonly TextQuery[]): Promise<number[]> {
    const sizes: number[] = [];
    for (const query of queries) sizes.push(await this.estimate(query));
    return sizes;
  }

  async #frequencies(query: LeafQuery): Promise<number[]> {
    const field = await this.reader.field(query.field);
    const frequencies: number[] = [];
    for (const word of await this.wordsOf(query)) {
      await this.reader.context.deadline.pause();
      frequencies.push(await this.reader.documentFrequency(word, field));
    }
    return frequencies;
  }
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** 0 if there are none. */
function least(numbers: readonly number[]): number {
  return numbers.reduce((smallest, number) => Math.min(smallest, number), numbers.at(0) ?? 0);
}
