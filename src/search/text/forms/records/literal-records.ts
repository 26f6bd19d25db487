import type { Literal } from '../../../../rdf/terms.js';
import { concatRows, type Rows, rowsOf } from '../../../../storage/rows/rows.js';
import { isRecord } from '../../analysis/record-words.js';
import { hasId, sortedIds } from '../../sorted-ids.js';
import type { SearchContext } from '../../text-engine.js';
import { openSearcher, type TextIndex } from '../../text-settings.js';
import type { RecordScan } from './record-search.js';
import { type FoundRecord, RECORDS_PER_FETCH, type RecordSource, type Restriction } from './record-source.js';
import { type SoughtTerm, soughtTerm } from './sought-term.js';

/**
 * The index only narrows the literals down. Each has to be fetched anyway, to be shown, so its words and their scores
 * are read from its text. The only entity of a literal's record is the literal.
 */
export class LiteralRecords implements RecordSource {
  readonly origin = 'literal';
  /** For each scan that is for a word. */
  readonly #terms: readonly (SoughtTerm | undefined)[];
  #candidates: Promise<Uint32Array> | undefined;

  constructor(
    scans: readonly RecordScan[],
    private readonly index: TextIndex,
    private readonly context: SearchContext,
  ) {
    this.#terms = scans.map((scan) => (scan.kind === 'word' ? soughtTerm(scan, index.settings) : undefined));
  }

  async estimate(): Promise<number> {
    return (await (this.#candidates ??= this.#findCandidates())).length;
  }

  async *find({ records, entities }: Restriction): AsyncGenerator<FoundRecord[]> {
    const lists = [await (this.#candidates ??= this.#findCandidates()), records, ...entities];
    for await (const literals of recordLiterals(commonIds(lists.filter((list) => list !== undefined)), this.context)) {
      yield literals.flatMap(({ id, text }) => {
        const matches = this.#terms.map((term) => term?.matchesIn(text) ?? [{ value: id, score: 1 }]);
        return matches.some(({ length }) => length === 0) ? [] : { origin: this.origin, id, text: text.value, matches };
      });
    }
  }

  async #findCandidates(): Promise<Uint32Array> {
    const searcher = openSearcher(this.index, this.context);
    const lists: Uint32Array[] = [];
    for (const { keys, isPrefix } of this.#terms.flatMap((term) => term?.lookups ?? [])) {
      const underEachKey: Rows[] = [];
      for (const key of keys) underEachKey.push(rowsOf([await searcher.recordCandidates(key, isPrefix)]));
      const [ids] = concatRows(underEachKey).columns;
      lists.push(keys.length === 1 ? ids : sortedIds(ids));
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
