import { boostMatches, type Matches, noMatches } from '../../matches.js';
import type { LeafQuery, TextQuery, TextQueryOf } from '../../query/text-query.js';
import { LITERAL, PREDICATE, WHOLE_DOCUMENT } from '../index-trees.js';
import { expandWords, similarity } from '../read/expand-words.js';
import { findPhrase } from '../read/find-phrase.js';
import { type Field, type IndexedWord, type IndexReader, isInField } from '../read/index-reader.js';
import { type Scope, visitRows } from '../read/visit-rows.js';
import {
  countSketches,
  coveredShares,
  isSettledBySketch,
  isWholeLiteralQuery,
  statementsWithSketch,
  type WholeLiteralQuery,
} from '../read/whole-literals.js';
import { Occurrences, rarity } from './bm25.js';
import { type Clause, matchAny, matchBoolean, sumOf } from './match-clauses.js';
import { MatchCollector } from './match-collector.js';

/** A literal's length is known only to the dictionary. Reading more would hold up the first letter that is typed. */
const MOST_MEASURED_LITERALS = 10_000;

/** Turns queries into clauses that find and score their documents. Words and statistics are looked up once for each. */
export class Matcher {
  readonly #expansions = new WeakMap<LeafQuery, IndexedWord[]>();
  readonly #clauses = new WeakMap<TextQuery, Clause>();
  readonly #nothing: Clause;

  constructor(readonly reader: IndexReader) {
    this.#nothing = { estimate: 0, ceiling: 0, match: () => Promise.resolve(noMatches(reader.keyWidth)) };
  }

  async wordsOf(query: LeafQuery): Promise<IndexedWord[]> {
    const words = this.#expansions.get(query) ?? (await expandWords(query, this.reader));
    this.#expansions.set(query, words);
    return words;
  }

  async clauseOf(query: TextQuery): Promise<Clause> {
    await this.reader.context.deadline.pause();
    const clause = this.#clauses.get(query) ?? (await this.#compile(query));
    this.#clauses.set(query, clause);
    return clause;
  }

  async #compile(query: TextQuery): Promise<Clause> {
    switch (query.kind) {
      case 'everything': {
        const { documents } = await this.reader.field(undefined);
        return { estimate: documents, ceiling: 1, match: (scope) => this.#everyDocument(scope) };
      }
      case 'boost':
        return boosted(await this.clauseOf(query.query), query.factor);
      case 'boolean':
        return this.#compileBoolean(query);
      default:
        return isWholeLiteralQuery(query) ? this.#compileWholeLiteral(query) : this.#compileLeaf(query);
    }
  }

  /** Each scores 1. */
  async #everyDocument(scope: Scope): Promise<Matches> {
    const { reader } = this;
    const found = new MatchCollector(reader.keyWidth, await reader.field(undefined));
    if (reader.unit === 'statement') {
      const statements = await statementsWithSketch(reader, { normalized: '', mayGoOn: true }, scope);
      found.addRows(statements, 0, statements.size);
    } else {
      await visitRows(reader.trees.lengths, [WHOLE_DOCUMENT], scope, reader.context.deadline, found.addRows);
    }
    return found.scoringOne();
  }

  async #compileWholeLiteral(query: WholeLiteralQuery): Promise<Clause> {
    const field = await this.reader.field(query.field);
    const candidates = await countSketches(this.reader, query.literal);
    const estimate = Math.min(candidates, field.documents);
    const match = async (scope: Scope): Promise<Matches> => {
      const found = new MatchCollector(this.reader.keyWidth, field);
      const statements = await statementsWithSketch(this.reader, query.literal, scope);
      if (candidates > MOST_MEASURED_LITERALS && isSettledBySketch(query.literal)) {
        found.addRows(statements, 0, statements.size);
        return found.scoringOne();
      }
      const shares = await coveredShares(this.reader, query, statements);
      const scores: number[] = [];
      for (let row = 0; row < statements.size; row++) {
        const share = shares.get(statements.columns[LITERAL][row]);
        if (share === undefined || !isInField(field, statements.columns[PREDICATE][row])) continue;
        found.add(statements, row);
        scores.push(share);
      }
      return found.scoringBest(scores);
    };
    return estimate === 0 ? this.#nothing : { estimate, ceiling: 1, match };
  }

  async #compileBoolean(query: TextQueryOf<'boolean'>): Promise<Clause> {
    const required = await this.#clausesOf(query.required);
    // Under "auto" most alternatives are stems of languages that the index lacks.
    const optional = (await this.#clausesOf(query.optional)).filter(({ estimate }) => estimate > 0);
    if (required.length + optional.length === 0) return this.#nothing;
    return matchBoolean(required, optional, await this.#clausesOf(query.prohibited));
  }

  async #clausesOf(queries: readonly TextQuery[]): Promise<Clause[]> {
    const clauses: Clause[] = [];
    for (const query of queries) clauses.push(await this.clauseOf(query));
    return clauses;
  }

  async #compileLeaf(query: LeafQuery): Promise<Clause> {
    const [words, field] = [await this.wordsOf(query), await this.reader.field(query.field)];
    if (words.length === 0 || field.documents === 0) return this.#nothing;
    switch (query.kind) {
      case 'word':
      case 'fuzzy':
        return this.#compileWords(query, words, field);
      case 'phrase':
        return this.#compilePhrase(words, query.slop, field);
      case 'prefix':
      case 'regex':
      case 'range':
        return this.#compilePattern(words, field);
      default:
        return query satisfies never;
    }
  }

  async #compileWords(query: TextQueryOf<'word' | 'fuzzy'>, words: IndexedWord[], field: Field): Promise<Clause> {
    const frequencies = await this.#frequencies(words, field);
    // All spellings count as common as the commonest, or a rare typo would outrank the word that was asked for.
    const commonWeight = rarity(Math.max(...frequencies), field);
    const clauses = words.map((word, index): Clause => {
      const weight = commonWeight * (query.kind === 'fuzzy' ? Math.max(0, similarity(query, word.text)) : 1);
      const documents = frequencies[index];
      return {
        estimate: documents,
        ceiling: weight,
        plain: { field, required: [], optional: [{ id: word.id, documents, weight }], isPhrase: false },
        match: async (scope, floor) => (await this.#count(word, field, weight, scope, floor)).scores(),
      };
    });
    return matchAny(clauses);
  }

  async #count(word: IndexedWord, field: Field, weight: number, scope: Scope, floor: number): Promise<Occurrences> {
    const occurrences = new Occurrences(this.reader, field, weight, floor);
    await this.reader.visitPostings([word], scope, occurrences.addPostings);
    return occurrences;
  }

  async #compilePhrase(words: IndexedWord[], slop: number, field: Field): Promise<Clause> {
    const frequencies = await this.#frequencies(words, field);
    const weight = sumOf(frequencies, (documents) => rarity(documents, field));
    const estimate = frequencies.reduce((least, documents) => Math.min(least, documents));
    const rarest = words[frequencies.indexOf(estimate)];

    const match = async (scope: Scope, floor: number): Promise<Matches> => {
      // An exact phrase occurs no more often than any of its words.
      const hopeful = slop === 0 && floor > 0 ? await this.#count(rarest, field, weight, scope, floor) : undefined;
      const among = hopeful ? { ...scope, subjects: hopeful.ceilings().keys[0] } : scope;
      const occurrences = new Occurrences(this.reader, field, weight, floor);
      await findPhrase(this.reader, { words, slop }, among, (postings, rows, moves) => {
        occurrences.add(postings[0], rows[0], 1 / (1 + moves));
      });
      return occurrences.scores();
    };
    const required = words.map(({ id }, index) => ({ id, documents: frequencies[index], weight }));
    const plain = slop === 0 ? { field, required, optional: [], isPhrase: true } : undefined;
    return { estimate, ceiling: weight, plain, match };
  }

  /** Every document scores 1, however many of the words it has. */
  #compilePattern(words: IndexedWord[], field: Field): Clause {
    const match = async (scope: Scope): Promise<Matches> => {
      const found = new MatchCollector(this.reader.keyWidth, field);
      await this.reader.visitPostings(words, scope, found.addRows);
      return found.scoringOne();
    };
    const inAnyField = sumOf(words, ({ documents }) => documents);
    return { estimate: Math.min(inAnyField, field.documents), ceiling: 1, match };
  }

  async #frequencies(words: readonly IndexedWord[], field: Field): Promise<number[]> {
    const frequencies: number[] = [];
    for (const word of words) {
      await this.reader.context.deadline.pause();
      frequencies.push(await this.reader.documentFrequency(word, field));
    }
    return frequencies;
  }
}

function boosted(clause: Clause, factor: number): Clause {
  const match = async (scope: Scope, floor: number): Promise<Matches> => {
    return boostMatches(await clause.match(scope, factor > 0 ? floor / factor : 0), factor);
  };
  return { estimate: clause.estimate, ceiling: clause.ceiling * factor, match };
}
