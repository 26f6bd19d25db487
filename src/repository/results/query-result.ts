import { isGraphAnswer, type QueryAnswer } from '../../formats/results/answer.js';
import { UsageError } from '../../rdf/errors.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import type { Quad } from '../../rdf/terms.js';
import type { Explanation } from '../../sparql/explain/explanation.js';
import type { PlanRecorder } from '../../sparql/explain/plan-recorder.js';
import { Row } from './row.js';

/**
 * The answer to one query. Its rows or triples are computed as they are read, from the store as it was when the query began,
 * and can be read once. Until they end, the store keeps that version: `close` a result that you will not read.
 */
export class QueryResult implements AsyncIterable<Row> {
  constructor(
    /** For the result writers. Reading it uses up the rows. */
    readonly answer: QueryAnswer,
    /** The default prefixes and the query's own, to shorten IRIs with. */
    readonly prefixes: Prefixes,
    /** More may come while rows are read. */
    readonly warnings: readonly string[],
    readonly close: () => Promise<void>,
    private readonly recorder?: PlanRecorder,
  ) {}

  /** Only under the option `measure`: the plan, with the rows and times so far. Ask once the rows have been read. */
  explanation(): Explanation | undefined {
    return this.recorder?.explanation();
  }

  get form(): QueryAnswer['form'] {
    return this.answer.form;
  }

  get variables(): readonly string[] {
    return this.answer.form === 'select' ? this.answer.variables : [];
  }

  /** The answer to an ASK. */
  get value(): boolean | undefined {
    return this.answer.form === 'ask' ? this.answer.value : undefined;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Row> {
    if (isGraphAnswer(this.answer)) await this.#refuse('gives triples, not rows; read them with quads()');
    if (this.answer.form !== 'select') return;
    const { variables, batches } = this.answer;
    for await (const batch of batches) {
      for (let position = 0; position < batch.size; position++) yield new Row(variables, batch, position);
    }
  }

  async toArray(): Promise<Row[]> {
    const rows: Row[] = [];
    for await (const row of this) rows.push(row);
    return rows;
  }

  /** The triples of a CONSTRUCT or DESCRIBE, as RDF/JS quads in the default graph. */
  async *quads(): AsyncGenerator<Quad> {
    if (!isGraphAnswer(this.answer)) return await this.#refuse('gives no triples; only CONSTRUCT and DESCRIBE do');
    for await (const batch of this.answer.batches) yield* batch;
  }

  async #refuse(problem: string): Promise<never> {
    await this.close();
    throw new UsageError(`${this.form.toUpperCase()} ${problem}`);
  }
}
