import type { Term } from '../../../../rdf/terms.js';
import { unique, variablesAmong } from '../../../../sparql/algebra/variables.js';
import type { Batch } from '../../../../sparql/batch.js';
import type { OperatorContext, QueryContext } from '../../../../sparql/extension.js';
import type { RankedOperator } from '../../../../sparql/ranked-operator.js';
import type { TextSearchOperator } from '../../../query-features.js';
import { parseLucene } from '../../query/parse-lucene.js';
import { anyOf, type TextQuery } from '../../query/text-query.js';
import { sortedIds } from '../../sorted-ids.js';
import type { TextSearcher } from '../../text-engine.js';
import type { TextIndex } from '../../text-settings.js';
import { requestsOf } from '../requests.js';
import { sharedSearcher } from '../shared-searcher.js';
import { batchesOf, type Solution } from '../solutions.js';
import { warnAboutUnknownFields } from '../unknown-fields.js';
import { widening } from '../widening.js';
import { findStatements, type Statement } from './find-statements.js';
import { highlightLiterals } from './highlight-literals.js';
import {
  describeStatementSearch,
  type SearchArguments,
  type StatementSearch,
  variablesOfStatementSearch,
} from './statement-search.js';

/** For arguments that are not known while planning. */
const GUESSED_STATEMENTS = 100;
/** Small enough that a LIMIT pays for few highlights. */
const PAGE_SIZE = 512;

interface ParsedSearch extends SearchArguments {
  readonly query: TextQuery;
}

/** Answers one `pf:textMatch` or `text:query`, best triples first. */
export class StatementsOperator implements TextSearchOperator {
  readonly isTextSearch = true;
  readonly label: string;
  readonly indexName: string;
  readonly readsOnly: readonly string[];
  readonly variables: readonly string[];
  readonly alwaysBound: readonly string[];
  readonly needs: readonly string[];
  readonly accepts: readonly string[];
  /** Not if each match has a limit of its own, since the best hits of all then do not decide. */
  readonly ranking: RankedOperator['ranking'] | undefined;
  readonly readsActiveGraph = true;
  /** Known before the run unless an argument is a variable. */
  readonly #fixed: ParsedSearch | undefined;
  readonly #searcher: (context: QueryContext) => TextSearcher;

  constructor(
    private readonly search: StatementSearch,
    private readonly index: TextIndex,
  ) {
    const matchVariables = variablesAmong([search.match]);
    this.#searcher = sharedSearcher(index);
    this.label = describeStatementSearch(search);
    this.indexName = index.name;
    this.readsOnly = [index.sectionName];
    this.ranking = search.limitsEachMatch ? undefined : { scoreVariable: search.outputs.score };
    this.variables = variablesOfStatementSearch(search);
    this.needs = variablesAmong(search.items);
    this.alwaysBound = unique([...matchVariables, ...this.needs]);
    this.#fixed = this.needs.length === 0 ? this.#parse([]) : undefined;
    // A shared limit counts the best of all matches, not of those that happen to be bound first.
    this.accepts = search.limitsEachMatch || this.#fixed?.limit === Infinity ? matchVariables : [];
  }

  async estimateRows(context: QueryContext): Promise<number> {
    if (this.search.match.termType !== 'Variable') return 1;
    if (!this.#fixed) return GUESSED_STATEMENTS;
    const statements = await this.#searcher(context).estimate(this.#fixed.query);
    return this.search.limitsEachMatch ? statements : Math.min(statements, this.#fixed.limit);
  }

  async *run(context: OperatorContext, given: Batch, likelyRows?: number): AsyncGenerator<Batch> {
    const { form, match, outputs, limitsEachMatch } = this.search;
    for (const { neededIds, wanted } of requestsOf(given, this.needs, this.accepts.at(0))) {
      const parsed = this.#fixed ?? (await this.#parseWithValues(neededIds, context));
      if (!parsed) continue;
      warnAboutUnknownFields(parsed.query, false, context.warn);
      const matches = match.termType === 'Variable' ? new Uint32Array(wanted) : await context.terms.idsOf([match]);
      const selection = {
        ...parsed,
        part: form.matchedPart(this.index.settings),
        matches: matches.length > 0 ? sortedIds(matches) : undefined,
        limitsEachMatch,
        tellsGraphsApart: outputs.graph !== undefined,
      };
      const search = async (limit: number) => {
        const statements = await findStatements(this.#searcher(context), { ...selection, limit }, context);
        return { size: statements.length, statements };
      };
      const needed: Solution = this.needs.map((name, column) => [name, neededIds[column]]);
      for await (const { hits, start } of widening(search, likelyRows, parsed.limit)) {
        for (let first = start; first < hits.size; first += PAGE_SIZE) {
          const page = hits.statements.slice(first, first + PAGE_SIZE);
          yield* batchesOf(await this.#solutions(page, parsed, needed, context), context);
        }
      }
    }
  }

  async #parseWithValues(ids: readonly number[], context: QueryContext): Promise<ParsedSearch | undefined> {
    if (ids.length === 0) return undefined; // constants without a text
    const values = await context.terms.termsOf(new Uint32Array(ids));
    const lacking = this.needs.find((_, column) => !values[column]);
    if (lacking === undefined) return this.#parse(values);
    context.warn(`${this.search.form.name} finds nothing where the rest of its group gives ?${lacking} no value`);
    return undefined;
  }

  /** `values` are those of `needs`. */
  #parse(values: readonly (Term | undefined)[]): ParsedSearch | undefined {
    const { form, items } = this.search;
    const { analyzer, highestLimit } = this.index.settings;
    const read = form.readArguments(
      items.flatMap((item) => (item.termType === 'Variable' ? (values[this.needs.indexOf(item.value)] ?? []) : item)),
    );
    if (!read) return undefined;
    const fields = read.fields.length > 0 ? read.fields : [undefined];
    const query = anyOf(fields.map((field) => parseLucene(read.text, analyzer, field, form.syntax)));
    return { ...read, query, limit: Math.min(read.limit, highestLimit) };
  }

  async #solutions(
    statements: readonly Statement[],
    { query, highlight }: ParsedSearch,
    needed: Solution,
    context: QueryContext,
  ): Promise<Solution[]> {
    const { form, match, outputs } = this.search;
    const { settings } = this.index;
    let highlighted: readonly (Term | undefined)[] = [];
    if (highlight && outputs.literal !== undefined) {
      const subjects = sortedIds(Uint32Array.from(statements, ({ subject }) => subject));
      const marks = await this.#searcher(context).mark(query, subjects);
      highlighted = await highlightLiterals(statements, marks, settings.analyzer, highlight, context);
    }
    const matchVariable = variablesAmong([match]).at(0);
    const part = form.matchedPart(settings);
    return statements.map((statement, row) => [
      [matchVariable, statement[part]],
      [outputs.score, outputs.score === undefined ? undefined : form.scoreLiteral(statement.score)],
      [outputs.literal, highlighted.at(row) ?? statement.object],
      // The default graph has the id of no term.
      [outputs.graph, statement.graph || undefined],
      [outputs.property, statement.predicate],
      ...needed,
    ]);
  }
}
