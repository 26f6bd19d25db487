import type { Term } from '../../../../rdf/terms.js';
import { floatLiteral } from '../../../../rdf/xsd/literals.js';
import { variablesAmong } from '../../../../sparql/algebra/variables.js';
import { type Batch, columnOf, filterBatch } from '../../../../sparql/batch.js';
import type { QueryContext } from '../../../../sparql/extension.js';
import type { RankedOperator } from '../../../../sparql/ranked-operator.js';
import { showTerm } from '../../../arguments/pattern-terms.js';
import type { TextSearchOperator } from '../../../query-features.js';
import { QUERY_SYNTAXES } from '../../query/query-syntaxes.js';
import { anyOf, type TextQuery } from '../../query/text-query.js';
import { sortedIds } from '../../sorted-ids.js';
import type { Hits, TextSearcher } from '../../text-engine.js';
import type { TextIndex } from '../../text-settings.js';
import { type Request, requestsOf } from '../requests.js';
import { sharedSearcher } from '../shared-searcher.js';
import { SNIPPET_FORMATS } from '../snippet.js';
import { batchesOf, combinations, type Solution } from '../solutions.js';
import { warnAboutUnknownFields } from '../unknown-fields.js';
import { widening } from '../widening.js';
import { Highlights, wantsHighlights } from './highlights.js';
import { hasIdentityClause, IdentitySearch, wordClauses } from './identity-search.js';
import { type Search, textVariables, variablesOfSearch } from './read-search.js';

/** For a text that is not known while planning, or that the engine cannot answer by itself. */
const GUESSED_DOCUMENTS = 100;
/** The first rows come soon, so that a LIMIT pays for few snippets. */
const FIRST_PAGE_SIZE = 32;
const LARGEST_PAGE_SIZE = 4096;
const BYTES_PER_ROW_SEEN = 100;

/** Answers one `search:matches`, best documents first. */
export class MatchesOperator implements RankedOperator, TextSearchOperator {
  readonly isTextSearch = true;
  readonly label: string;
  readonly indexName: string;
  readonly readsOnly: readonly string[];
  readonly variables: readonly string[];
  readonly alwaysBound: readonly string[];
  readonly needs: readonly string[];
  readonly accepts: readonly string[];
  readonly ranking: RankedOperator['ranking'];
  readonly #limit: number;
  /** Known before the run unless a text comes from a variable. */
  readonly #fixedQuery: TextQuery | undefined;
  readonly #searcher: (context: QueryContext) => TextSearcher;

  constructor(
    private readonly search: Search,
    private readonly index: TextIndex,
  ) {
    const { defaultLimit, highestLimit } = index.settings;
    const subjectVariables = variablesAmong([search.subject]);
    this.#limit = Math.min(search.limit ?? defaultLimit, highestLimit);
    this.#searcher = sharedSearcher(index);
    this.label = describeSearch(search);
    this.indexName = index.name;
    this.readsOnly = [index.sectionName];
    this.ranking = { scoreVariable: search.scoreVariable };
    this.variables = variablesOfSearch(search);
    this.needs = textVariables(search);
    this.alwaysBound = [...subjectVariables, ...this.needs];
    // A limit counts the best of all subjects, not of those that happen to be bound first.
    this.accepts = this.#limit === Infinity ? subjectVariables : [];
    this.#fixedQuery = this.needs.length === 0 ? this.#parse([]) : undefined;
  }

  async estimateRows(context: QueryContext): Promise<number> {
    if (this.search.subject.termType !== 'Variable') return 1;
    const query = this.#fixedQuery;
    const documents =
      query && !hasIdentityClause(query) ? await this.#searcher(context).estimate(query) : GUESSED_DOCUMENTS;
    return Math.min(documents, this.#limit);
  }

  async *run(context: QueryContext, given: Batch, likelyRows?: number): AsyncGenerator<Batch> {
    for (const request of requestsOf(given, this.needs, this.accepts.at(0))) {
      const query = this.#fixedQuery ?? (await this.#queryFromVariables(request.neededIds, context));
      if (!query) continue;
      const subjects = await this.#subjects(request, context);
      warnAboutUnknownFields(query, true, context.warn);
      const engine = this.#searcher(context);
      const searcher = hasIdentityClause(query) ? new IdentitySearch(engine, context) : engine;
      const search = (limit: number) => searcher.search(query, { subjects, limit });
      const texts: Solution = this.needs.map((name, column) => [name, request.neededIds[column]]);
      const seen = new Set<string>();
      for await (const { hits, start, isLast } of widening(search, likelyRows, this.#limit)) {
        const batches = this.#rows(wordClauses(query), sliceHits(hits, start, hits.size), texts, context);
        const mayRepeat = this.search.queries.some(wantsHighlights) || hits.graphs.some((id) => id !== hits.graphs[0]);
        yield* mayRepeat || !isLast ? withoutRepeats(batches, this.variables, seen, context) : batches;
      }
    }
  }

  async #subjects({ wanted }: Request, { terms }: QueryContext): Promise<Uint32Array | undefined> {
    const { subject } = this.search;
    if (subject.termType !== 'Variable') return terms.idsOf([subject]);
    return wanted.length > 0 ? sortedIds(new Uint32Array(wanted)) : undefined;
  }

  async #queryFromVariables(ids: readonly number[], context: QueryContext): Promise<TextQuery | undefined> {
    const values = await context.terms.termsOf(new Uint32Array(ids));
    const lacking = this.needs.find((_, column) => values[column]?.termType !== 'Literal');
    if (lacking === undefined) return this.#parse(values);
    context.warn(`search:query ?${lacking} finds nothing where the rest of its group gives ?${lacking} no literal`);
    return undefined;
  }

  /** `values` are those of `needs`. */
  #parse(values: readonly (Term | undefined)[]): TextQuery {
    const parts = this.search.queries.map(({ text, field, boost, syntax = 'lucene' }): TextQuery => {
      const term = text.termType === 'Variable' ? values[this.needs.indexOf(text.value)] : text;
      const query = QUERY_SYNTAXES[syntax](term?.value ?? '', this.index.settings.analyzer, field);
      return boost === 1 ? query : { kind: 'boost', query, factor: boost };
    });
    return anyOf(parts);
  }

  async *#rows(query: TextQuery, hits: Hits, texts: Solution, context: QueryContext): AsyncGenerator<Batch> {
    const { queries, snippetFormat = 'text' } = this.search;
    let pageSize = FIRST_PAGE_SIZE;
    for (let start = 0; start < hits.size;) {
      const page = sliceHits(hits, start, start + pageSize);
      let highlights: Highlights | undefined;
      if (queries.some(wantsHighlights)) {
        highlights = new Highlights(queries, this.index.settings, SNIPPET_FORMATS[snippetFormat]);
        await highlights.add(await this.#searcher(context).mark(query, sortedIds(page.subjects)), context);
      }
      yield* batchesOf(this.#solutions(page, texts, highlights), context);
      start += pageSize;
      pageSize = Math.min(pageSize * 4, LARGEST_PAGE_SIZE);
    }
  }

  *#solutions({ size, subjects, graphs, scores }: Hits, texts: Solution, highlights?: Highlights): Generator<Solution> {
    const { subject, scoreVariable } = this.search;
    const subjectVariable = variablesAmong([subject]).at(0);
    for (let row = 0; row < size; row++) {
      const score = scoreVariable !== undefined && scores[row] > 0 ? floatLiteral(scores[row]) : undefined;
      const document: Solution = [[subjectVariable, subjects[row]], [scoreVariable, score], ...texts];
      if (highlights) yield* combinations(document, highlights.choices(subjects[row], graphs[row]));
      else yield document;
    }
  }
}

export function describeSearch({ queries }: Search): string {
  return `search:matches ${queries.map(({ text }) => showTerm(text)).join(', ')}`;
}

function sliceHits(hits: Hits, start: number, end: number): Hits {
  const subjects = hits.subjects.subarray(start, end);
  const [graphs, scores] = [hits.graphs.subarray(start, end), hits.scores.subarray(start, end)];
  return { size: subjects.length, subjects, graphs, scores };
}

/** Equal rows of one search are merged. */
async function* withoutRepeats(
  batches: AsyncIterable<Batch>,
  variables: readonly string[],
  seen: Set<string>,
  { memory }: QueryContext,
): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    const columns = variables.map((name) => columnOf(batch, name));
    memory.checkRoom(seen.size * BYTES_PER_ROW_SEEN, 'the hits of a text search');
    yield filterBatch(batch, (row) => {
      const key = columns.map((column) => column[row]).join();
      return !seen.has(key) && Boolean(seen.add(key));
    });
  }
}
