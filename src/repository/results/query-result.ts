import type { DeadlineOptions } from '../../base/deadline.js';
import { UsageError } from '../../base/errors.js';
import { isGraphAnswer, type QueryAnswer, type SolutionBatch } from '../../formats/results/answer.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import type { Quad } from '../../rdf/terms.js';
import type { Explanation } from '../../sparql/explain/explanation.js';
import type { PlanRecorder } from '../../sparql/explain/plan-recorder.js';
import { ItemIterator, ListIterator } from './item-iterator.js';
import { type Row, rowsOf } from './row.js';
import { WholeAnswer } from './whole-answer.js';

/** So many rows and their terms stay in the processor's cache until they are read. */
const ROWS_AT_ONCE = 512;

type Run = { readonly recorder?: PlanRecorder } & Pick<DeadlineOptions, 'signal'>;

/**
 * The answer to one query. Its rows or triples are computed as they are read, from the store as it was when the query began,
 * and can be read once. Until they end, the store keeps that version: `close` a result that you will not read.
 */
export class QueryResult implements AsyncIterable<Row> {
  readonly #run: Run;

  constructor(
    /** For the result writers. Reading it uses up the rows. */
    readonly answer: QueryAnswer,
    /** The default prefixes and the query's own, to shorten IRIs with. */
    readonly prefixes: Prefixes,
    /** More may come while rows are read. */
    readonly warnings: readonly string[],
    readonly close: () => Promise<void>,
    run: Run = {},
  ) {
    this.#run = run;
  }

  /** Only under the option `measure`: the plan, with the rows and times so far. Ask once the rows have been read. */
  explanation(): Explanation | undefined {
    return this.#run.recorder?.explanation();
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

  [Symbol.asyncIterator](): AsyncIterableIterator<Row> {
    const { answer } = this;
    if (answer.form === 'select' && answer.batches instanceof WholeAnswer && !this.#run.signal) {
      const batch = (answer.batches as WholeAnswer<SolutionBatch>).takeOnlyBatch();
      if (batch) return new ListIterator(rowsOf(answer.variables, batch, 0, batch.size));
    }
    return new ItemIterator(this.#rowBatches(), this.#run.signal);
  }

  async toArray(): Promise<Row[]> {
    const rows: Row[] = [];
    for await (const batch of this.#rowBatches()) {
      for (const row of batch) rows.push(row);
    }
    return rows;
  }

  /** The triples of a CONSTRUCT or DESCRIBE, as RDF/JS quads in the default graph. */
  quads(): AsyncIterableIterator<Quad> {
    return new ItemIterator(this.#quadBatches(), this.#run.signal);
  }

  async *#rowBatches(): AsyncGenerator<readonly Row[]> {
    if (isGraphAnswer(this.answer)) await this.#refuse('gives triples, not rows; read them with quads()');
    if (this.answer.form !== 'select') return;
    const { variables, batches } = this.answer;
    for await (const batch of batches) {
      for (let start = 0; start < batch.size; start += ROWS_AT_ONCE) {
        yield rowsOf(variables, batch, start, Math.min(batch.size, start + ROWS_AT_ONCE));
      }
    }
  }

  async *#quadBatches(): AsyncGenerator<readonly Quad[]> {
    if (!isGraphAnswer(this.answer)) return await this.#refuse('gives no triples; only CONSTRUCT and DESCRIBE do');
    yield* this.answer.batches;
  }

  async #refuse(problem: string): Promise<never> {
    await this.close();
    throw new UsageError(`${this.form.toUpperCase()} ${problem}`);
  }
}
