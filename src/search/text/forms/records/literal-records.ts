import type { Literal } from '../../../../rdf/terms.js';
import { isRecord, recordKey } from '../../analysis/record-words.js';
import { hasId } from '../../sorted-ids.js';
import type { SearchContext } from '../../text-engine.js';
import { openSearcher, type TextIndex } from '../../text-settings.js';
import type { RecordScan, WordScan } from './record-search.js';
import {
  type FoundRecord,
  type Match,
  RECORDS_PER_FETCH,
  type RecordSource,
  type Restriction,
} from './record-source.js';

/**
 * The index only narrows the literals down. Each has to be fetched anyway, to be shown, so its words and their scores
 * are read from its text. The only entity of a literal's record is the literal.
 */
export class LiteralRecords implements RecordSource {
  readonly origin = 'literal';
  readonly #scans: readonly RecordScan[];
  #candidates: Promise<Uint32Array> | undefined;

  constructor(
    scans: readonly RecordScan[],
    private readonly index: TextIndex,
    private readonly context: SearchContext,
  ) {
    const { recordRule } = index.settings;
    this.#scans = scans.map((scan) =>
      scan.kind === 'word' ? { ...scan, term: recordRule.normalize(scan.term) } : scan,
    );
  }

  async estimate(): Promise<number> {
    return (await (this.#candidates ??= this.#findCandidates())).length;
  }

  async *find({ records, entities }: Restriction): AsyncGenerator<FoundRecord[]> {
    const lists = [await (this.#candidates ??= this.#findCandidates()), records, ...entities];
    for await (const literals of recordLiterals(commonIds(lists.filter((list) => list !== undefined)), this.context)) {
      yield literals.flatMap(({ id, text }) => {
        const words = this.index.settings.recordRule.words(text.value);
        const matches = this.#scans.map((scan) =>
          scan.kind === 'word' ? wordMatches(scan, words) : [{ value: id, score: 1 }],
        );
        return matches.some(({ length }) => length === 0) ? [] : { origin: this.origin, id, text: text.value, matches };
      });
    }
  }

  async #findCandidates(): Promise<Uint32Array> {
    const searcher = openSearcher(this.index, this.context);
    const lists: Uint32Array[] = [];
    for (const scan of this.#scans) {
      if (scan.kind === 'word') lists.push(await searcher.recordCandidates(recordKey(scan.term), scan.isPrefix));
    }
    return commonIds(lists);
  }
}

/** Those of the terms that are records, some at a time. */
export async function* recordLiterals(
  ids: Uint32Array,
  { snapshot, deadline }: SearchContext,
): AsyncGenerator<{ id: number; text: Literal }[]> {
  for (let start = 0; start < ids.length; start += RECORDS_PER_FETCH) {
    await deadline.pause();
    const terms = await snapshot.dictionary.termsOf(ids.subarray(start, start + RECORDS_PER_FETCH));
    yield terms.flatMap((text, row) =>
      text?.termType === 'Literal' && isRecord(text) ? { id: ids[start + row], text } : [],
    );
  }
}

/** The shortest list sets the cost. */
function commonIds(lists: Uint32Array[]): Uint32Array {
  lists.sort((left, right) => left.length - right.length);
  return lists.reduce((common, list) => common.filter((id) => hasId(list, id)));
}

/** One for each distinct word that matches. Its score is how often it occurs. */
function wordMatches({ term, isPrefix }: WordScan, words: readonly string[]): Match[] {
  const prefix = recordKey(term);
  const counts = new Map<string, number>();
  for (const word of words) {
    if (isPrefix ? recordKey(word).startsWith(prefix) : word === term) counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return [...counts].map(([value, score]) => ({ value, score }));
}
