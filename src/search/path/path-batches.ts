/** From paths to solutions: a row for each edge. */
import type { Term } from '../../rdf/terms.js';
import { integerLiteral, numericLiteral } from '../../rdf/xsd/literals.js';
import { type Batch, BATCH_SIZE, splitBatch } from '../../sparql/batch.js';
import type { QueryTerms } from '../../sparql/query-terms.js';
import { gather } from '../../storage/rows/rows.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import { endsOf, type Step } from './algorithms/algorithm.js';
import type { EdgeWeights } from './edge-weights.js';
import { FIRST_PROPERTY } from './edges/edge-graph.js';
import { type Endpoints, type JoinedPath, NO_ROW } from './endpoints.js';
import type { PathParameters } from './path-parameters.js';

interface Row {
  readonly path: JoinedPath;
  /** Counted from the first path of the batch. */
  readonly pathOffset: number;
  readonly position: number;
  readonly step: Step;
  readonly targetRow: number;
}

/** The batches start at one path and grow, so that a small LIMIT does not wait for paths that it will not use. */
export async function* pathBatches(
  paths: AsyncIterable<JoinedPath>,
  endpoints: Endpoints,
  parameters: PathParameters,
  terms: QueryTerms,
  weights: EdgeWeights | undefined,
): AsyncGenerator<Batch> {
  const builder = new PathBatchBuilder(endpoints, parameters, terms, weights);
  let wanted = 1;
  for await (const path of paths) {
    builder.add(path);
    if (builder.size < wanted) continue;
    wanted = Math.min(BATCH_SIZE, 2 * builder.size);
    yield* splitBatch(await builder.take());
  }
  yield* splitBatch(await builder.take());
}

class PathBatchBuilder {
  #rows: Row[] = [];
  #pathsTaken = 0;
  #paths: JoinedPath[] = [];
  #longest = 0;

  constructor(
    private readonly endpoints: Endpoints,
    private readonly parameters: PathParameters,
    private readonly terms: QueryTerms,
    private readonly weights: EdgeWeights | undefined,
  ) {}

  get size(): number {
    return this.#rows.length;
  }

  add(path: JoinedPath): void {
    const pathOffset = this.#paths.push(path) - 1;
    this.#longest = Math.max(this.#longest, path.steps.length);
    for (const targetRow of path.targetRows) {
      path.steps.forEach((step, position) => this.#rows.push({ path, pathOffset, position, step, targetRow }));
    }
  }

  async take(): Promise<Batch> {
    const columns = new Map([
      ...this.#sideColumns(),
      ...this.#edgeColumns(),
      ...(await this.#counterColumns()),
      ...(await this.#totalColumns()),
    ]);
    const batch = { size: this.size, columns };
    this.#pathsTaken += this.#paths.length;
    this.#paths = [];
    this.#longest = 0;
    this.#rows = [];
    return batch;
  }

  #sideColumns(): Map<string, Uint32Array> {
    const { source, target } = this.parameters;
    const columns = new Map<string, Uint32Array>();
    const copy = (table: Batch | undefined, rowOf: (row: Row) => number) => {
      for (const [name, ids] of table?.columns ?? []) {
        const column = this.#column((row) => (rowOf(row) === NO_ROW ? NO_TERM : ids[rowOf(row)]));
        columns.set(name, column);
      }
    };
    copy(this.endpoints.sources?.table, (row) => row.path.sourceRow);
    copy(this.endpoints.targets?.table, (row) => row.targetRow);
    const firstNode = ({ path }: Row) => endsOf(path).source;
    const lastNode = ({ path }: Row) => endsOf(path).target;
    if (source.variable) columns.set(source.variable, this.#column(firstNode));
    if (target.variable) columns.set(target.variable, this.#column(lastNode));
    return columns;
  }

  #edgeColumns(): [string, Uint32Array][] {
    const { start, end, edgeProperties } = this.parameters;
    const properties = edgeProperties.map((name, index): [string, Uint32Array] => [
      name,
      this.#column(({ step }) => step.edges.columns[FIRST_PROPERTY + index][step.row]),
    ]);
    return [
      [start, this.#column(({ step }) => step.start)],
      [end, this.#column(({ step }) => step.end)],
      ...properties,
    ];
  }

  async #counterColumns(): Promise<[string, Uint32Array][]> {
    const pathOffsets = this.#column((row) => row.pathOffset);
    const positions = this.#column((row) => row.position);
    return [
      [this.parameters.pathColumn, gather(await this.#integerIds(this.#pathsTaken, this.#paths.length), pathOffsets)],
      [this.parameters.edgeColumn, gather(await this.#integerIds(0, this.#longest), positions)],
    ];
  }

  async #totalColumns(): Promise<[string, Uint32Array][]> {
    const { cost, length } = this.parameters;
    const lengths = () => this.#paths.map(({ steps }) => integerLiteral(steps.length));
    // Adding the weights up also checks them, so it is done even if no cost is asked for.
    const costs = await this.weights?.totalsOf(this.#paths);
    const columns: [string, Uint32Array][] = [];
    if (length) columns.push([length, await this.#pathColumn(lengths())]);
    if (cost) columns.push([cost, await this.#pathColumn(costs?.map((total) => numericLiteral(total)) ?? lengths())]);
    return columns;
  }

  /** Repeats each path's value on all of its rows. */
  async #pathColumn(values: readonly Term[]): Promise<Uint32Array> {
    const ids = await this.terms.idsOf(values);
    return this.#column((row) => ids[row.pathOffset]);
  }

  #integerIds(first: number, count: number): Promise<Uint32Array> {
    return this.terms.idsOf(Array.from({ length: count }, (_, offset) => integerLiteral(first + offset)));
  }

  #column(idOf: (row: Row) => number): Uint32Array {
    const column = new Uint32Array(this.size);
    for (let index = 0; index < column.length; index++) column[index] = idOf(this.#rows[index]);
    return column;
  }
}
