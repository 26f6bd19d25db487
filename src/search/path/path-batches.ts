/** From paths to solutions: a row for each edge. */
import { integerLiteral } from '../../rdf/xsd/literals.js';
import { type Batch, BATCH_SIZE, splitBatch } from '../../sparql/batch.js';
import type { QueryTerms } from '../../sparql/query-terms.js';
import { gather } from '../../storage/rows.js';
import { NO_TERM } from '../../store/dictionary.js';
import type { Step } from './algorithms/algorithm.js';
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
): AsyncGenerator<Batch> {
  const builder = new PathBatchBuilder(endpoints, parameters, terms);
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
  #pathsWaiting = 0;
  #longest = 0;

  constructor(
    private readonly endpoints: Endpoints,
    private readonly parameters: PathParameters,
    private readonly terms: QueryTerms,
  ) {}

  get size(): number {
    return this.#rows.length;
  }

  add(path: JoinedPath): void {
    const pathOffset = this.#pathsWaiting++;
    this.#longest = Math.max(this.#longest, path.steps.length);
    for (const targetRow of path.targetRows) {
      path.steps.forEach((step, position) => this.#rows.push({ path, pathOffset, position, step, targetRow }));
    }
  }

  async take(): Promise<Batch> {
    const columns = new Map([...this.#sideColumns(), ...this.#edgeColumns(), ...(await this.#counterColumns())]);
    const batch = { size: this.size, columns };
    this.#pathsTaken += this.#pathsWaiting;
    this.#pathsWaiting = 0;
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
    const firstNode = ({ path }: Row) => path.steps[0].start;
    const lastNode = ({ path }: Row) => path.steps[path.steps.length - 1].end;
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
      [this.parameters.pathColumn, gather(await this.#integerIds(this.#pathsTaken, this.#pathsWaiting), pathOffsets)],
      [this.parameters.edgeColumn, gather(await this.#integerIds(0, this.#longest), positions)],
    ];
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
