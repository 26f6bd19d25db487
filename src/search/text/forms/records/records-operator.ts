import { type Literal, literal } from '../../../../rdf/terms.js';
import { integerLiteral } from '../../../../rdf/xsd/literals.js';
import type { Batch } from '../../../../sparql/batch.js';
import type { CustomOperator, QueryContext } from '../../../../sparql/extension.js';
import { isRecord, recordKey } from '../../analysis/record-words.js';
import { hasId } from '../../sorted-ids.js';
import { openSearcher, type TextIndex } from '../../text-settings.js';
import { showTerm } from '../parameter-node.js';
import { batchesOf, combinations, type Solution } from '../solutions.js';
import { type RecordScan, type RecordSearch, variablesOfRecordSearch } from './record-search.js';

const RECORDS_PER_FETCH = 512;

type WordScan = Extract<RecordScan, { kind: 'word' }>;

/**
 * Finds the records of one text variable. The index only narrows the literals down. Each has to be fetched anyway, to
 * be shown, so its words and their scores are read from its text.
 */
export class RecordsOperator implements CustomOperator {
  readonly label: string;
  readonly indexName: string;
  readonly variables: readonly string[];
  readonly alwaysBound: readonly string[];
  readonly #scans: readonly RecordScan[];
  readonly #candidates = new WeakMap<QueryContext['snapshot'], Uint32Array>();

  constructor(
    private readonly search: RecordSearch,
    private readonly index: TextIndex,
  ) {
    const { recordRule } = index.settings;
    this.#scans = search.scans.map((scan) =>
      scan.kind === 'word' ? { ...scan, term: recordRule.normalize(scan.term) } : scan,
    );
    this.label = describeRecordSearch(search);
    this.indexName = index.name;
    this.variables = this.alwaysBound = variablesOfRecordSearch(search);
  }

  async estimateRows(context: QueryContext): Promise<number> {
    return (await this.#findCandidates(context)).length;
  }

  async *run(context: QueryContext): AsyncGenerator<Batch> {
    const candidates = await this.#findCandidates(context);
    for (let start = 0; start < candidates.length; start += RECORDS_PER_FETCH) {
      const ids = candidates.subarray(start, start + RECORDS_PER_FETCH);
      const texts = await context.terms.termsOf(ids);
      const records = texts.flatMap((text, row) =>
        text?.termType === 'Literal' && isRecord(text) ? { id: ids[row], text } : [],
      );
      yield* batchesOf(this.#solutions(records, context), context);
    }
  }

  async #findCandidates(context: QueryContext): Promise<Uint32Array> {
    const known = this.#candidates.get(context.snapshot);
    if (known) return known;
    const searcher = openSearcher(this.index, context);
    const lists: Uint32Array[] = [];
    for (const scan of this.#scans) {
      if (scan.kind === 'word') lists.push(await searcher.recordCandidates(recordKey(scan.term), scan.isPrefix));
      else if (scan.entity.termType !== 'Variable') lists.push(await context.terms.idsOf([scan.entity]));
    }
    const candidates = lists.reduce((common, list) => common.filter((id) => hasId(list, id)));
    this.#candidates.set(context.snapshot, candidates);
    return candidates;
  }

  *#solutions(records: readonly { id: number; text: Literal }[], { terms }: QueryContext): Generator<Solution> {
    for (const { id, text } of records) {
      const words = this.index.settings.recordRule.words(text.value);
      const choices = this.#scans.map((scan) => (scan.kind === 'word' ? wordRows(scan, words) : entityRows(scan, id)));
      const record = terms.idOfIdentity(`record of literal ${id}`, literal(text.value));
      yield* combinations([[this.search.textVariable, record]], choices);
    }
  }
}

/** One row for each distinct word that matches. Its score is how often it occurs. */
function wordRows({ term, isPrefix, matchVariable, scoreVariable }: WordScan, words: readonly string[]): Solution[] {
  const prefix = recordKey(term);
  const counts = new Map<string, number>();
  for (const word of words) {
    if (isPrefix ? recordKey(word).startsWith(prefix) : word === term) counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return [...counts].map(([word, count]) => [[matchVariable, literal(word)], scoreBinding(scoreVariable, count)]);
}

/** The only entity of a literal's record is the literal. A fixed entity has been checked among the candidates. */
function entityRows({ entity, scoreVariable }: Exclude<RecordScan, WordScan>, literalId: number): Solution[] {
  const variable = entity.termType === 'Variable' ? entity.value : undefined;
  return [[[variable, literalId], scoreBinding(scoreVariable, 1)]];
}

function scoreBinding(variable: string | undefined, score: number): Solution[number] {
  return [variable, variable === undefined ? undefined : integerLiteral(score)];
}

export function describeRecordSearch({ scans }: RecordSearch): string {
  return `textSearch: ${scans.map(describeScan).join(', ')}`;
}

function describeScan(scan: RecordScan): string {
  if (scan.kind === 'entity') return `entity ${showTerm(scan.entity)}`;
  return `word ${JSON.stringify(scan.isPrefix ? `${scan.term}*` : scan.term)}`;
}
