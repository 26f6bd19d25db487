import { QueryError } from '../../base/errors.js';
import { termToNTriples } from '../../formats/term-syntax.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import type { PatternOf } from '../algebra/algebra.js';
import { alwaysBound, inScopeVariables, unique, variablesAmong } from '../algebra/variables.js';
import { type Batch, columnOf, filterBatch, keepColumns, splitBatch, UNIT_BATCH, withColumn } from '../batch.js';
import type { CustomOperator, QueryContext } from '../extension.js';
import { partitionByValue } from '../operators/partition.js';
import { MOST_ROWS_SENT, RemotePattern } from './remote-pattern.js';
import type { ServiceClient } from './service-client.js';
import { freeVariables, substitute } from './substitute.js';

/** SERVICE with another endpoint (SPARQL 1.1 Federated Query §3.2). */
export class ServiceOperator implements CustomOperator {
  readonly label: string;
  readonly variables: readonly string[];
  readonly alwaysBound = [];
  readonly needs: readonly string[];
  readonly accepts: readonly string[];
  readonly #substituted: readonly string[];
  readonly #patterns = new Map<string, RemotePattern>();
  readonly #failedEndpoints = new Set<number>();

  constructor(
    private readonly service: PatternOf<'service'>,
    private readonly client: ServiceClient,
    outerVariables: readonly string[],
  ) {
    const { name, silent, input } = service;
    const own = inScopeVariables(service);
    this.label = `SERVICE ${silent ? 'SILENT ' : ''}${name.termType === 'Variable' ? `?${name.value}` : termToNTriples(name)}`;
    this.#substituted = freeVariables(input).filter((variable) => outerVariables.includes(variable));
    this.needs = unique([...variablesAmong([name]), ...this.#substituted]);
    this.variables = unique([...this.needs, ...own]);
    this.accepts = alwaysBound(input).filter((variable) => own.includes(variable) && !this.needs.includes(variable));
  }

  /** Unknown. This figure puts a local pattern first just when its values are few enough to be sent. */
  estimateRows(): number {
    return MOST_ROWS_SENT;
  }

  async *run(context: QueryContext, given: Batch): AsyncGenerator<Batch> {
    const { name } = this.service;
    for (const { part, values } of partitionByValue(given, this.needs)) {
      const endpointId = name.termType === 'Variable' ? values.get(name.value) : await context.terms.idOf(name);
      const known = keepColumns(part, this.accepts);
      for (const solutions of await this.#solutionsOrSilence(context, endpointId ?? NO_TERM, values, known)) {
        yield* splitBatch(joinedWith(keepColumns(solutions, this.variables), values));
      }
    }
  }

  async #solutionsOrSilence(
    context: QueryContext,
    endpointId: number,
    values: ReadonlyMap<string, number>,
    known: Batch,
  ): Promise<Batch[]> {
    if (this.#failedEndpoints.has(endpointId)) return [UNIT_BATCH];
    try {
      return await (await this.#patternAt(context, endpointId, values)).solutionsFor(known);
    } catch (cause) {
      if (!(cause instanceof QueryError)) throw cause;
      if (!this.service.silent) throw new QueryError(`SERVICE failed: ${cause.message}`, { cause });
      context.warn(`SERVICE SILENT was skipped: ${cause.message}`);
      this.#failedEndpoints.add(endpointId);
      return [UNIT_BATCH];
    }
  }

  async #patternAt(
    { terms }: QueryContext,
    endpointId: number,
    values: ReadonlyMap<string, number>,
  ): Promise<RemotePattern> {
    const [endpoint] = await terms.termsOf(Uint32Array.of(endpointId));
    if (endpoint?.termType !== 'NamedNode') {
      const found = endpoint ? termToNTriples(endpoint) : 'unbound';
      throw new QueryError(`?${this.service.name.value} must be bound to the IRI of an endpoint, but it is ${found}`);
    }
    const ids = Uint32Array.from(this.#substituted, (variable) => values.get(variable) ?? NO_TERM);
    const key = [endpointId, ...ids].join();
    const known = this.#patterns.get(key);
    if (known) return known;

    const outerValues = (await terms.termsOf(ids)).flatMap((term, index) =>
      term ? [[this.#substituted[index], term] as const] : [],
    );
    const text = substitute(this.service.queryText(), new Map(outerValues));
    const pattern = new RemotePattern(text, (query) => this.client.select(endpoint.value, query), terms);
    this.#patterns.set(key, pattern);
    return pattern;
  }
}

/** The pattern may use the endpoint's variable too. */
function joinedWith(solutions: Batch, values: ReadonlyMap<string, number>): Batch {
  let joined = solutions;
  for (const [variable, id] of values) {
    const answered = columnOf(joined, variable);
    const fitting = filterBatch(joined, (row) => answered[row] === NO_TERM || answered[row] === id);
    joined = withColumn(fitting, variable, new Uint32Array(fitting.size).fill(id));
  }
  return joined;
}
