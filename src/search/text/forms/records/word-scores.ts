/** tf-idf and BM25 as QLever has them. The documents are the index's literals and the lines of the docsfile. */
import type { Snapshot } from '../../../../store/snapshot.js';
import { QLEVER_RULE } from '../../analysis/record-words.js';
import { CorpusReader } from '../../corpus/corpus-reader.js';
import { corpusCounts } from '../../corpus/corpus-section.js';
import type { SearchContext } from '../../text-engine.js';
import { openSearcher, type TextIndex } from '../../text-settings.js';
import { LiteralRecords, recordLiterals } from './literal-records.js';
import type { RecordScan, WordScan } from './record-search.js';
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
    private readonly context: SearchContext,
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
  async rescore(record: FoundRecord, scans: readonly RecordScan[]): Promise<FoundRecord> {
    const isLiteral = record.origin === 'literal';
    const words = (isLiteral ? this.index.settings.recordRule : QLEVER_RULE).words(record.text);
    const matches = [...record.matches];
    for (const [place, scan] of scans.entries()) {
      if (scan.kind !== 'word') continue;
      const rescored: Match[] = [];
      for (const { value, score } of matches[place]) {
        const frequency = isLiteral ? score : words.filter((word) => word === value).length;
        const rarity = frequency === 0 ? 0 : await this.#rarityOf({ ...scan, term: String(value) });
        rescored.push({ value, score: Math.fround(rarity * this.#weightOf(frequency, words.length)) });
      }
      matches[place] = rescored;
    }
    return { ...record, matches };
  }

  #weightOf(frequency: number, length: number): number {
    if (frequency === 0 || this.index.settings.recordScoring === 'tf-idf') return frequency;
    const lengthFactor = 1 - BM25_B + (BM25_B * length) / this.#averageLength;
    return (frequency * (BM25_K + 1)) / (frequency + BM25_K * lengthFactor);
  }

  /** The term of `found` is the word that the scan has found. */
  async #rarityOf(found: WordScan): Promise<number> {
    const name = `${found.isPrefix} ${found.term}`;
    let rarity = this.#rarities.get(name);
    if (rarity === undefined) {
      const inCorpus = (await this.#corpus.words(QLEVER_RULE.normalize(found.term), false)).at(0)?.documents ?? 0;
      rarity = Math.log2(this.#documents / (inCorpus + (await this.#literalsHolding(found))));
      this.#rarities.set(name, rarity);
    }
    return rarity;
  }

  /** The counts know single words as they are written. Stems and words in a row have to be sought. */
  async #literalsHolding(found: WordScan): Promise<number> {
    const asWritten = this.literals.documentsByWord.get(found.term);
    if (this.index.settings.recordRule === QLEVER_RULE) return asWritten ?? 0;
    if (found.isPrefix && asWritten !== undefined) return asWritten;
    let count = 0;
    const source = new LiteralRecords([{ ...found, isPrefix: false }], this.index, this.context);
    for await (const records of source.find({ entities: [] })) count += records.length;
    return count;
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
