import { Uint32List } from '../../../storage/rows/rows-builder.js';
import { recordKey } from '../analysis/record-words.js';
import { rankMatches, statementHits, subjectHits } from '../matches.js';
import { soughtLeaves, type TextQuery } from '../query/text-query.js';
import { hasId, sortedIds } from '../sorted-ids.js';
import type {
  EngineSettings,
  Hits,
  MarkedStatement,
  SearchContext,
  SearchOptions,
  StatementHits,
  StatementSearchOptions,
  TextSearcher,
} from '../text-engine.js';
import type { FlexTrees } from './flex-trees.js';
import type { LabelMemory } from './label-memory.js';
import { matchDocuments } from './match-documents.js';
import { type FoundStatement, PieceFinder } from './piece-finder.js';
import { isKey, pieceOf, positionsOf } from './pieces.js';

/** Answers the searches of one snapshot, with the memory that its thread keeps. */
export class FlexSearcher implements TextSearcher {
  readonly #finder: PieceFinder;

  constructor(
    private readonly trees: FlexTrees,
    memory: LabelMemory,
    private readonly settings: EngineSettings,
    private readonly context: SearchContext,
  ) {
    this.#finder = new PieceFinder(trees, memory, settings, context);
  }

  async estimate(query: TextQuery): Promise<number> {
    return (await matchDocuments(query, this.#finder, ['subject', 'graph'], () => true)).size;
  }

  async search(query: TextQuery, { subjects, limit }: SearchOptions): Promise<Hits> {
    const keeps = ({ subject }: FoundStatement) => !subjects || hasId(subjects, subject);
    return subjectHits(rankMatches(await matchDocuments(query, this.#finder, ['subject', 'graph'], keeps), limit));
  }

  async searchStatements(query: TextQuery, options: StatementSearchOptions): Promise<StatementHits> {
    const { subjects, accepts, limit } = options;
    const keeps = ({ subject, graph, predicate, literal }: FoundStatement) =>
      (!subjects || hasId(subjects, subject)) && (!accepts || accepts(graph, predicate, literal));
    const matches = await matchDocuments(query, this.#finder, ['subject', 'graph', 'predicate', 'literal'], keeps);
    return statementHits(rankMatches(matches, limit));
  }

  async mark(query: TextQuery, subjects: Uint32Array): Promise<MarkedStatement[]> {
    const pieces = soughtLeaves(query).map((leaf) => ({ ...pieceOf(leaf), field: undefined }));
    const byKey = new Map<string, MarkedStatement>();
    for (const piece of pieces) {
      for (const { subject, graph, predicate, literal } of await this.#finder.statementsWith(piece)) {
        if (!hasId(subjects, subject)) continue;
        byKey.set(`${subject} ${graph} ${predicate} ${literal}`, {
          subject,
          graph,
          predicate,
          literal,
          positions: new Set(),
        });
      }
    }

    const marked = [...byKey.values()];
    const terms = await this.context.snapshot.dictionary.termsOf(Uint32Array.from(marked, ({ literal }) => literal));
    for (const [row, term] of terms.entries()) {
      await this.context.deadline.pause();
      if (term?.termType !== 'Literal') continue;
      const positions = pieces.flatMap((piece) => positionsOf(piece, term, this.settings.analyzer));
      for (const position of positions) marked[row].positions.add(position);
    }
    return marked.filter(({ positions }) => positions.size > 0);
  }

  /** Records have word rules of their own, which the memory knows nothing of. So a word reads every literal. */
  async recordCandidates(key: string, isPrefix: boolean): Promise<Uint32Array> {
    if (isKey(key)) return this.#finder.literalsWithKey(key);
    const { snapshot, deadline } = this.context;
    const hasKey = (word: string) => (isPrefix ? recordKey(word).startsWith(key) : recordKey(word) === key);
    const candidates = new Uint32List();
    for (const tree of [this.trees.labels, this.trees.longTexts]) {
      for await (const { columns } of tree.scan()) {
        await deadline.pause();
        (await snapshot.dictionary.termsOf(columns[0])).forEach((term, row) => {
          if (term && this.settings.recordRule.words(term.value).some(hasKey)) candidates.push(columns[0][row]);
        });
      }
    }
    return sortedIds(candidates.toArray());
  }
}
