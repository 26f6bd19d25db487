/** tf-idf and BM25 as QLever has them. The documents are the index's literals and the lines of the docsfile. */
import type { Snapshot } from '../../../../store/snapshot.js';
import { QLEVER_RULE } from '../../analysis/record-words.js';
import { CorpusReader } from '../../corpus/corpus-reader.js';
import { corpusCounts } from '../../corpus/corpus-section.js';
import type { SearchContext } from '../../text-engine.js';
import { openSearcher, type TextIndex } from '../../text-settings.js';
import { recordLiterals } from './literal-records.js';
import type { FoundRecord, Match } from './record-source.js';

const BM25_B = 0.75;
const BM25_K = 1.75;

interface LiteralCounts {
  documents: number;
  words: number;
  readonly documentsByWord: Map<string, number>;
}

/** By the index's section. No engine keeps counts of distinct literals, so they are taken once for each snapshot. */
const knownCounts = new WeakMap<Snapshot, Map<string, LiteralCounts>>();

export class WordScorer {
  readonly #corpus: CorpusReader;
  readonly #documents: number;
  readonly #averageLength: number;
  readonly #rarities = new Map<string, number>();

  private constructor(
    private readonly index: TextIndex,
    private readonly literals: LiteralCounts,
    context: SearchContext,
  ) {
    const { documents = 0, documentWords = 0 } = corpusCounts(context.snapshot) ?? {};
    this.#corpus = new CorpusReader(context);
    this.#documents = literals.documents + documents;
    this.#averageLength = (literals.words + documentWords) / this.#documents;
  }

  static async open(index: TextIndex, context: SearchContext): Promise<WordScorer> {
    const known = knownCounts.get(context.snapshot) ?? new Map<string, LiteralCounts>();
    const literals = known.get(index.sectionName) ?? (await countLiterals(index, context));
    knownCounts.set(context.snapshot, known.set(index.sectionName, literals));
    return new WordScorer(index, literals, context);
  }

  /** The record with these scores in place of its words' explicit ones. */
  async rescore(record: FoundRecord): Promise<FoundRecord> {
    const rule = record.origin === 'corpus' ? QLEVER_RULE : this.index.settings.recordRule;
    const words = rule.words(record.text);
    const matches: Match[][] = [];
    for (const explicit of record.matches) {
      const rescored: Match[] = [];
      for (const { value, score } of explicit) {
        rescored.push({ value, score: typeof value === 'string' ? await this.#score(value, words) : score });
      }
      matches.push(rescored);
    }
    return { ...record, matches };
  }

  async #score(word: string, document: readonly string[]): Promise<number> {
    const frequency = document.filter((other) => other === word).length;
    if (frequency === 0) return 0;
    const rarity = this.#rarities.get(word) ?? (await this.#rarityOf(word));
    if (this.index.settings.recordScoring === 'tf-idf') return Math.fround(frequency * rarity);
    const lengthFactor = 1 - BM25_B + (BM25_B * document.length) / this.#averageLength;
    return Math.fround((rarity * frequency * (BM25_K + 1)) / (frequency + BM25_K * lengthFactor));
  }

  async #rarityOf(word: string): Promise<number> {
    const inCorpus = (await this.#corpus.words(word, false)).at(0)?.documents ?? 0;
    const rarity = Math.log2(this.#documents / (inCorpus + (this.literals.documentsByWord.get(word) ?? 0)));
    this.#rarities.set(word, rarity);
    return rarity;
  }
}

async function countLiterals(index: TextIndex, context: SearchContext): Promise<LiteralCounts> {
  const counts: LiteralCounts = { documents: 0, words: 0, documentsByWord: new Map() };
  const ids = await openSearcher(index, context).recordCandidates('', true);
  for await (const literals of recordLiterals(ids, context)) {
    for (const { text } of literals) {
      const words = index.settings.recordRule.words(text.value);
      if (words.length > 0) counts.documents++;
      counts.words += words.length;
      for (const word of new Set(words)) counts.documentsByWord.set(word, (counts.documentsByWord.get(word) ?? 0) + 1);
    }
  }
  return counts;
}
