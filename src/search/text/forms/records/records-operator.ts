import { literal } from '../../../../rdf/terms.js';
import { doubleLiteral, integerLiteral } from '../../../../rdf/xsd/literals.js';
import { unique } from '../../../../sparql/algebra/variables.js';
import type { Batch } from '../../../../sparql/batch.js';
import type { QueryContext } from '../../../../sparql/extension.js';
import type { QueryTerms } from '../../../../sparql/query-terms.js';
import type { TextSearchOperator } from '../../../query-features.js';
import { CORPUS_SECTION } from '../../corpus/corpus-section.js';
import { sortedIds } from '../../sorted-ids.js';
import type { TextIndex } from '../../text-settings.js';
import { batchesOf, type Binding, type Solution } from '../solutions.js';
import { CorpusRecords } from './corpus-records.js';
import { LiteralRecords } from './literal-records.js';
import { recordsAmong, termIdOfRecord } from './record-ids.js';
import { describeRecordSearch, type RecordSearch, valueVariable, variablesOfRecordSearch } from './record-search.js';
import type { FoundRecord, Match, RecordSource, Restriction } from './record-source.js';
import { bestRecords, totalScore } from './text-limit.js';
import { WordScorer } from './word-scores.js';

/** Finds the records of one text variable: in the corpus, and among the literals of the index if there is one. */
export class RecordsOperator implements TextSearchOperator {
  readonly isTextSearch = true;
  readonly label: string;
  readonly indexName: string;
  readonly readsOnly: readonly string[] | undefined;
  readonly variables: readonly string[];
  readonly alwaysBound: readonly string[];
  readonly accepts: readonly string[];
  readonly textVariables: readonly string[];
  /** The index, if it scores words by tf-idf or BM25 and the query can see a word's score. */
  readonly #scoringIndex: TextIndex | undefined;
  readonly #sources = new WeakMap<QueryTerms, RecordSource[]>();

  constructor(
    readonly search: RecordSearch,
    readonly index: TextIndex | undefined,
  ) {
    const { textVariable, scans, textLimit, totalVariable } = search;
    this.label = describeRecordSearch(search);
    this.indexName = index?.name ?? 'the corpus';
    // A mention counts only while some quad has its entity.
    const hasEntities = scans.some(({ kind }) => kind === 'entity');
    this.readsOnly = hasEntities ? undefined : [CORPUS_SECTION, ...(index ? [index.sectionName] : [])];
    this.variables = this.alwaysBound = variablesOfRecordSearch(search);
    const wordVariables = scans.flatMap((scan) => (scan.kind === 'word' ? (scan.matchVariable ?? []) : []));
    this.textVariables = [textVariable, ...wordVariables];
    const entityVariables = scans.flatMap((scan) => (scan.kind === 'entity' ? (valueVariable(scan) ?? []) : []));
    // A limit ranks all the records of an entity, so knowing some of them is of no use.
    this.accepts = unique(textLimit === undefined ? [textVariable, ...entityVariables] : entityVariables);
    const showsScores = totalVariable ?? scans.some(({ kind, scoreVariable }) => kind === 'word' && scoreVariable);
    this.#scoringIndex = showsScores && index?.settings.recordScoring !== 'explicit' ? index : undefined;
  }

  async estimateRows(context: QueryContext): Promise<number> {
    let rows = 0;
    for (const source of this.#sourcesIn(context)) rows += await source.estimate();
    return rows;
  }

  async *run(context: QueryContext, given: Batch): AsyncGenerator<Batch> {
    const { textLimit } = this.search;
    const scorer = this.#scoringIndex && (await WordScorer.open(this.#scoringIndex, context));
    const found = this.#find(context, given);
    for await (const records of textLimit === undefined ? found : bestRecords(found, textLimit, context)) {
      const scored: FoundRecord[] = [];
      for (const record of records) scored.push(scorer ? await scorer.rescore(record, this.search.scans) : record);
      yield* batchesOf(this.#solutions(scored, context.terms), context);
    }
  }

  #sourcesIn(context: QueryContext): RecordSource[] {
    const { scans } = this.search;
    const sources = this.#sources.get(context.terms) ?? [
      new CorpusRecords(scans, context),
      ...(this.index ? [new LiteralRecords(scans, this.index, context)] : []),
    ];
    this.#sources.set(context.terms, sources);
    return sources;
  }

  async *#find(context: QueryContext, given: Batch): AsyncGenerator<FoundRecord[]> {
    const entities = await this.#knownEntities(context, given);
    const texts = this.search.textLimit === undefined ? given.columns.get(this.search.textVariable) : undefined;
    for (const source of this.#sourcesIn(context)) {
      yield* source.find({ entities, records: texts && recordsAmong(texts, source.origin, context.terms) });
    }
  }

  async #knownEntities({ terms }: QueryContext, given: Batch): Promise<Restriction['entities']> {
    const known: (Uint32Array | undefined)[] = [];
    for (const scan of this.search.scans) {
      if (scan.kind === 'word') known.push(undefined);
      else if (scan.entity.termType !== 'Variable') known.push(await terms.idsOf([scan.entity]));
      else known.push(given.columns.get(scan.entity.value));
    }
    return known.map((ids) => ids && sortedIds(ids));
  }

  *#solutions(records: readonly FoundRecord[], terms: QueryTerms): Generator<Solution> {
    const { textVariable, scans, totalVariable } = this.search;
    const valueVariables = scans.map(valueVariable);
    const wordScore = this.#scoringIndex ? doubleLiteral : integerLiteral;
    for (const record of records) {
      const text: Binding = [textVariable, termIdOfRecord(record, terms)];
      const { matches } = record;
      const rows = matches.every(({ length }) => length === 1)
        ? [matches.map(([only]) => only)]
        : rowsOfMatches(matches);
      for (const row of rows) {
        const solution = [text];
        row.forEach(({ value, score }, place) => {
          const [variable, { scoreVariable }] = [valueVariables[place], scans[place]];
          const isWord = typeof value === 'string';
          if (variable) solution.push([variable, isWord ? literal(value) : value]);
          if (scoreVariable) solution.push([scoreVariable, isWord ? wordScore(score) : integerLiteral(score)]);
        });
        if (totalVariable) solution.push([totalVariable, wordScore(totalScore(row))]);
        yield solution;
      }
    }
  }
}

/** Every way to take one match of each scan. */
function* rowsOfMatches(matches: FoundRecord['matches'], taken: readonly Match[] = []): Generator<readonly Match[]> {
  if (taken.length === matches.length) yield taken;
  else for (const match of matches[taken.length]) yield* rowsOfMatches(matches, [...taken, match]);
}
