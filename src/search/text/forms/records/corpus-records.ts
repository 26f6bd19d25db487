import type { Rows } from '../../../../storage/rows/rows.js';
import { QLEVER_RULE } from '../../analysis/record-words.js';
import { CorpusReader, type CorpusWord, type Mention } from '../../corpus/corpus-reader.js';
import { hasId, lowerBound, sortedIds } from '../../sorted-ids.js';
import type { SearchContext } from '../../text-engine.js';
import type { RecordScan } from './record-search.js';
import {
  type FoundRecord,
  type Match,
  RECORDS_PER_FETCH,
  type RecordSource,
  type Restriction,
} from './record-source.js';

/** The words of one scan. */
interface Sought {
  readonly scan: RecordScan;
  readonly words: readonly CorpusWord[];
  readonly postings: number;
}

type WordMatcher = (record: number) => Match[];

/** Starts from whichever is rarest, a word or the known entities, and looks the others up in those records only. */
export class CorpusRecords implements RecordSource {
  readonly origin = 'corpus';
  readonly #reader: CorpusReader;
  #sought: Promise<Sought[]> | undefined;

  constructor(
    private readonly scans: readonly RecordScan[],
    private readonly context: SearchContext,
  ) {
    this.#reader = new CorpusReader(context);
  }

  async estimate(): Promise<number> {
    const [rarest] = await (this.#sought ??= this.#findWords());
    return rarest.postings;
  }

  async *find(restriction: Restriction): AsyncGenerator<FoundRecord[]> {
    let records = await this.#knownRecords(restriction);
    const matchers = new Map<RecordScan, WordMatcher>();
    for (const { scan, words } of await (this.#sought ??= this.#findWords())) {
      const postings = await this.#reader.postings(words, records);
      matchers.set(scan, wordMatcher(words, postings));
      records = sortedIds(postings.columns[0]);
    }

    for (let start = 0; records && start < records.length; start += RECORDS_PER_FETCH) {
      await this.context.deadline.pause();
      yield await this.#fetch(records.subarray(start, start + RECORDS_PER_FETCH), matchers, restriction);
    }
  }

  /** Those of the records that also have the entities, with their texts. */
  async #fetch(
    records: Uint32Array,
    matchers: ReadonlyMap<RecordScan, WordMatcher>,
    { entities }: Restriction,
  ): Promise<FoundRecord[]> {
    const hasEntities = matchers.size < this.scans.length;
    const mentions = hasEntities ? await this.#reader.mentions(records) : [];
    const matching = Array.from(records, (id, row) => ({
      id,
      matches: this.scans.map(
        (scan, place) => matchers.get(scan)?.(id) ?? entityMatches(mentions[row], entities[place]),
      ),
    })).filter(({ matches }) => matches.every(({ length }) => length > 0));
    const texts = await this.#reader.texts(matching.map(({ id }) => id));
    return matching.map(({ id, matches }, row) => ({ origin: this.origin, id, text: texts[row], matches }));
  }

  /** Nothing if the rarest word is the better start. */
  async #knownRecords({ records, entities }: Restriction): Promise<Uint32Array | undefined> {
    if (records) return records;
    let fewest: Uint32Array | undefined;
    for (const ids of entities) {
      if (ids)
        fewest = (await this.#reader.recordsMentioning(ids, fewest?.length ?? (await this.estimate()))) ?? fewest;
    }
    return fewest;
  }

  /** The rarest first. */
  async #findWords(): Promise<Sought[]> {
    const sought: Sought[] = [];
    for (const scan of this.scans) {
      if (scan.kind !== 'word') continue;
      const words = await this.#reader.words(QLEVER_RULE.normalize(scan.term), scan.isPrefix);
      sought.push({ scan, words, postings: words.reduce((total, { records }) => total + records, 0) });
    }
    return sought.sort((left, right) => left.postings - right.postings);
  }
}

function wordMatcher(words: readonly CorpusWord[], { columns: [records, places, scores] }: Rows): WordMatcher {
  return (record) => {
    const matches: Match[] = [];
    for (let row = lowerBound(records, record); records[row] === record; row++) {
      matches.push({ value: words[places[row]].text, score: scores[row] });
    }
    return matches;
  };
}

function entityMatches(mentions: readonly Mention[], only: Uint32Array | undefined): Match[] {
  return mentions
    .filter(({ entity }) => !only || hasId(only, entity))
    .map(({ entity, score }) => ({ value: entity, score }));
}
