/** The engine that keeps its postings in the store's own trees, so that they commit with the data. */
import type { Rows } from '../../../storage/rows.js';
import { Uint32List } from '../../../storage/rows-builder.js';
import { soughtLeaves, type TextQuery } from '../query/text-query.js';
import { sortedIds } from '../sorted-ids.js';
import type { Hits, MarkedStatement, SearchOptions, TextEngine, TextSearcher } from '../text-engine.js';
import { applyChange } from './apply-change.js';
import { startingWith } from './expand-words.js';
import { findPhrase } from './find-phrase.js';
import { bestHits } from './hit-lists.js';
import { IndexReader } from './index-reader.js';
import { indexCounters, indexTrees, LITERAL } from './index-trees.js';
import { Matcher } from './matcher.js';

export const builtinEngine: TextEngine = {
  format: 'builtin 1',
  apply: applyChange,
  countStatements: (section) => indexCounters(section).statements,
  open: (settings, section, context) => new BuiltinSearcher(new IndexReader(indexTrees(section), settings, context)),
};

class BuiltinSearcher implements TextSearcher {
  readonly #matcher: Matcher;

  constructor(private readonly reader: IndexReader) {
    this.#matcher = new Matcher(reader);
  }

  estimate(query: TextQuery): Promise<number> {
    return this.#matcher.estimate(query);
  }

  async search(query: TextQuery, { subjects, limit }: SearchOptions): Promise<Hits> {
    return bestHits(await this.#matcher.match(query, subjects), limit);
  }

  async mark(query: TextQuery, subjects: Uint32Array): Promise<MarkedStatement[]> {
    const { reader } = this;
    const marked = new Map<string, MarkedStatement>();
    for (const sought of soughtLeaves(query)) {
      const words = await this.#matcher.wordsOf(sought);
      if (sought.kind === 'phrase') {
        await findPhrase(reader, { words, slop: sought.slop }, subjects, (postings, rows) => {
          rows.forEach((row, place) => markPosting(marked, postings[place], row));
        });
        continue;
      }
      for (const { id } of words) {
        await reader.visit(reader.trees.postings, id, subjects, (leaf, start, end) => {
          for (let row = start; row < end; row++) markPosting(marked, leaf, row);
        });
      }
    }
    return [...marked.values()];
  }

  async recordCandidates(key: string, isPrefix: boolean): Promise<Uint32Array> {
    const { reader } = this;
    const range = isPrefix ? startingWith(key) : { ...startingWith(key), isPast: (word: string) => word !== key };
    const literals = new Uint32List();
    const collect = (column: number) => (leaf: Rows, start: number, end: number) =>
      literals.pushRange(leaf.columns[column], start, end);
    for (const { id } of await reader.words(range)) {
      await reader.visit(reader.trees.postings, id, undefined, collect(LITERAL));
      await reader.visit(reader.trees.extraKeys, id, undefined, collect(1));
    }
    return sortedIds(literals.toArray());
  }
}

function markPosting(marked: Map<string, MarkedStatement>, postings: Rows, row: number): void {
  const [, subject, graph, predicate, literal, position] = postings.columns.map((column) => column[row]);
  const key = `${subject} ${graph} ${predicate} ${literal}`;
  const statement = marked.get(key) ?? { subject, graph, predicate, literal, positions: new Set<number>() };
  statement.positions.add(position);
  marked.set(key, statement);
}
