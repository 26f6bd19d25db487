/** The engine that keeps its postings in the store's own trees, so that they commit with the data. */
import type { Rows } from '../../../storage/rows/rows.js';
import { statementHits, subjectHits } from '../matches.js';
import { soughtLeaves, type TextQuery } from '../query/text-query.js';
import { IdSet } from '../sorted-ids.js';
import type {
  Hits,
  MarkedStatement,
  SearchOptions,
  StatementHits,
  StatementSearchOptions,
  TextEngine,
  TextSearcher,
} from '../text-engine.js';
import { comparableRows } from './comparable-rows.js';
import { indexCounters, indexTrees, LITERAL } from './index-trees.js';
import { startingWith } from './read/expand-words.js';
import { findPhrase } from './read/find-phrase.js';
import { IndexReader, type Unit } from './read/index-reader.js';
import { EVERY_SUBJECT, scopeOf, visitRows } from './read/visit-rows.js';
import { findWholeLiterals, isWholeLiteralQuery } from './read/whole-literals.js';
import { Matcher } from './score/matcher.js';
import { bestMatches } from './top-k/best-matches.js';
import { applyChange } from './write/apply-change.js';

export const builtinEngine: TextEngine = {
  format: 'builtin 3',
  apply: applyChange,
  comparableRows,
  countStatements: (section) => indexCounters(section).statements,
  open: (settings, section, context) =>
    new BuiltinSearcher((unit) => new IndexReader(indexTrees(section), settings, context, unit)),
};

class BuiltinSearcher implements TextSearcher {
  readonly #matcher: Matcher;
  #statementMatcher: Matcher | undefined;

  constructor(private readonly openReader: (unit: Unit) => IndexReader) {
    this.#matcher = new Matcher(openReader('subject'));
  }

  async estimate(query: TextQuery): Promise<number> {
    return (await this.#matcher.clauseOf(query)).estimate;
  }

  async search(query: TextQuery, options: SearchOptions): Promise<Hits> {
    return subjectHits(await bestMatches(this.#matcher, query, options));
  }

  async searchStatements(query: TextQuery, options: StatementSearchOptions): Promise<StatementHits> {
    this.#statementMatcher ??= new Matcher(this.openReader('statement'));
    return statementHits(await bestMatches(this.#statementMatcher, query, options));
  }

  async mark(query: TextQuery, subjects: Uint32Array): Promise<MarkedStatement[]> {
    const { reader } = this.#matcher;
    const marked = new Map<string, MarkedStatement>();
    for (const sought of soughtLeaves(query)) {
      if (isWholeLiteralQuery(sought)) {
        const statements = await findWholeLiterals(reader, sought, scopeOf(subjects));
        for (let row = 0; row < statements.size; row++) markPosting(marked, statements, row);
        continue;
      }
      const words = await this.#matcher.wordsOf(sought);
      if (sought.kind === 'phrase') {
        await findPhrase(reader, { words, slop: sought.slop }, scopeOf(subjects), (postings, rows) => {
          rows.forEach((row, place) => markPosting(marked, postings[place], row));
        });
        continue;
      }
      await reader.visitPostings(words, scopeOf(subjects), (leaf, start, end) => {
        for (let row = start; row < end; row++) markPosting(marked, leaf, row);
      });
    }
    return [...marked.values()];
  }

  async recordCandidates(key: string, isPrefix: boolean): Promise<Uint32Array> {
    const { reader } = this.#matcher;
    const range = isPrefix ? startingWith(key) : { ...startingWith(key), isPast: (word: string) => word !== key };
    const literals = new IdSet();
    const collect = (column: number) => (leaf: Rows, start: number, end: number) =>
      literals.addRange(leaf.columns[column], start, end);
    const ids = (await reader.words(range)).map(({ id }) => id);
    await visitRows(reader.trees.postings, ids, EVERY_SUBJECT, reader.context.deadline, collect(LITERAL));
    await visitRows(reader.trees.extraKeys, ids, EVERY_SUBJECT, reader.context.deadline, collect(1));
    return literals.toSorted();
  }
}

/** A row without a position stands for a whole literal, and marks its first word. */
function markPosting(marked: Map<string, MarkedStatement>, postings: Rows, row: number): void {
  const [, subject, graph, predicate, literal, position = 0] = postings.columns.map((column) => column[row]);
  const key = `${subject} ${graph} ${predicate} ${literal}`;
  const statement = marked.get(key) ?? { subject, graph, predicate, literal, positions: new Set<number>() };
  statement.positions.add(position);
  marked.set(key, statement);
}
