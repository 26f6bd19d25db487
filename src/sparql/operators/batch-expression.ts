import type { Term } from '../../rdf/terms.js';
import { BOOLEAN, OTHER, ValueColumn } from '../../rdf/xsd/value-column.js';
import { positionsWhere } from '../../storage/rows/rows.js';
import type { Expression } from '../algebra/algebra.js';
import { type Batch, batchOfColumn, columnOf, gatherBatch, keepColumns } from '../batch.js';
import { toBooleans } from '../functions/columns/column-logic.js';
import { type ColumnEvaluator, compileColumns } from '../functions/columns/compile-columns.js';
import { FAILS, IdTestMemo, PASSES } from '../functions/columns/id-test-memo.js';
import { compileExpression, foldConstants, isDeterministic } from '../functions/compile-expression.js';
import { effectiveBoolean } from '../functions/effective-boolean.js';
import type { Evaluator } from '../functions/evaluator.js';
import { bytesOfTerms } from '../memory-budget.js';
import type { IdSource } from '../query-terms.js';
import type { RunContext } from './operator.js';
import { TupleMemo } from './tables/tuple-memo.js';
import { ValueIds } from './value-ids.js';

/** An expression may be slow, so the deadline is asked within a batch too. */
const MOST_ROWS_BETWEEN_PAUSES = 256;
const FEWEST_ROWS_BETWEEN_PAUSES = 2;
/** The rows between two pauses double for as long as they take less than this. */
const QUICK_MILLISECONDS = 4;
/** What the remembered results may take. */
const MOST_BYTES_REMEMBERED = 32_000_000;
/** For fewer rows, making the columns costs more than they save. */
const FEWEST_ROWS_FOR_COLUMNS = 8;

type Terms = ArrayLike<Term | undefined>;

/**
 * An expression that is evaluated for a batch at a time: on columns of values where those settle the result,
 * and otherwise on terms, once for each distinct combination of its variables.
 */
export class BatchExpression {
  readonly expression: Expression;
  readonly isDeterministic: boolean;
  readonly variables: string[] = [];
  readonly #evaluate: Evaluator;
  readonly #evaluateColumns: ColumnEvaluator | undefined;
  #termMemo = new TupleMemo<Term | undefined>();
  readonly #idMemo = new TupleMemo<number>();
  readonly #idTests = new IdTestMemo();
  #rowsBetweenPauses = FEWEST_ROWS_BETWEEN_PAUSES;
  #bytesComputed = 0;
  #valueIds: ValueIds | undefined;

  constructor(
    written: Expression,
    private readonly context: RunContext,
    /** For `ids`. */
    private readonly idSource: IdSource = context.terms,
  ) {
    const slotOf = (name: string) =>
      this.variables.includes(name) ? this.variables.indexOf(name) : this.variables.push(name) - 1;
    const scope = { ...context.expressions, slotOf };
    this.expression = foldConstants(written, scope);
    this.isDeterministic = isDeterministic(this.expression, scope.libraryFunctions);
    this.#evaluate = compileExpression(this.expression, scope);
    this.#evaluateColumns = compileColumns(this.expression, context);
  }

  /** `undefined` is an error. Expressions that are given the same `firstSerial` see the same solutions. */
  terms(batch: Batch, firstSerial?: number): Promise<Terms> {
    if (this.expression.kind === 'variable') return this.context.terms.termsOf(columnOf(batch, this.expression.name));
    if (!this.isDeterministic) return this.#termsOfEachRow(batch, firstSerial);
    return this.#remembered(this.#termMemo, batch, (rows) => this.#termsOfEachRow(rows));
  }

  /** The terms of some rows only. */
  termsAt(batch: Batch, positions: Uint32Array): Promise<Terms> {
    return this.terms(this.#rowsAt(batch, positions));
  }

  /** Rows of the kind `OTHER` need `termsAt`, so the expression must be deterministic. */
  async values(batch: Batch): Promise<ValueColumn> {
    if (this.#evaluateColumns) return this.#evaluateColumns(batch);
    const terms = await this.terms(batch);
    const values = new ValueColumn(batch.size);
    for (let row = 0; row < batch.size; row++) values.setTerm(row, terms[row]);
    return values;
  }

  /** The positions of the rows whose effective boolean value is true. */
  async passingRows(batch: Batch): Promise<Uint32Array> {
    if (!this.#evaluateColumns || batch.size < FEWEST_ROWS_FOR_COLUMNS) return this.#rowsPassingOnTerms(batch);
    const truths = await this.#evaluateColumns(batch);
    toBooleans(truths);
    const open = openRows(truths);
    if (open) {
      for (const index of await this.#rowsPassingOnTerms(this.#rowsAt(batch, open)))
        truths.set(open[index], BOOLEAN, 1);
    }
    return rowsOfTrueValues(truths);
  }

  async ids(batch: Batch, firstSerial?: number): Promise<Uint32Array> {
    const { expression } = this;
    const { terms } = this.context;
    if (expression.kind === 'variable') return columnOf(batch, expression.name);
    if (expression.kind === 'constant') return new Uint32Array(batch.size).fill(await terms.idOf(expression.term));
    if (!this.isDeterministic) return this.idSource.idsOf(await this.#termsOfEachRow(batch, firstSerial));
    if (!this.#evaluateColumns || batch.size < FEWEST_ROWS_FOR_COLUMNS) return this.#idsOnTerms(batch);

    const values = await this.#evaluateColumns(batch);
    const ids = await (this.#valueIds ??= new ValueIds(this.idSource)).idsOf(values);
    const open = openRows(values);
    if (open) (await this.#idsOnTerms(this.#rowsAt(batch, open))).forEach((id, index) => (ids[open[index]] = id));
    return ids;
  }

  async #rowsPassingOnTerms(batch: Batch): Promise<Uint32Array> {
    const [variable] = this.variables;
    const testEach = async (ids: Uint32Array) => outcomesOf(await this.#termsOfEachRow(batchOfColumn(variable, ids)));
    const outcomes =
      this.variables.length === 1 && this.isDeterministic
        ? await this.#idTests.outcomesOf(columnOf(batch, variable), testEach)
        : outcomesOf(await this.terms(batch));
    return positionsWhere(batch.size, (row) => outcomes[row] === PASSES);
  }

  async #idsOnTerms(batch: Batch): Promise<Uint32Array> {
    const compute = async (rows: Batch) => this.idSource.idsOf(await this.#termsOfEachRow(rows));
    return new Uint32Array(await this.#remembered(this.#idMemo, batch, compute));
  }

  #remembered<Result>(memo: TupleMemo<Result>, batch: Batch, compute: (rows: Batch) => Promise<ArrayLike<Result>>) {
    const columns = this.variables.map((name) => columnOf(batch, name));
    return memo.resultsOf(columns, batch.size, (positions) => compute(this.#rowsAt(batch, positions)));
  }

  #rowsAt(batch: Batch, ascending: Uint32Array): Batch {
    return ascending.length === batch.size ? batch : gatherBatch(keepColumns(batch, this.variables), ascending);
  }

  async #termsOfEachRow(batch: Batch, firstSerial = this.context.numberSolutions(batch.size)) {
    const columns: (Term | undefined)[][] = [];
    for (const name of this.variables) columns.push(await this.context.terms.termsOf(columnOf(batch, name)));

    const results: (Term | undefined)[] = [];
    let bytes = 0;
    while (results.length < batch.size) {
      const [start, startTime] = [results.length, performance.now()];
      this.#evaluateRows(columns, results, Math.min(batch.size, start + this.#rowsBetweenPauses), firstSerial);
      const now = performance.now();
      this.#rowsBetweenPauses =
        now - startTime < QUICK_MILLISECONDS
          ? Math.min(MOST_ROWS_BETWEEN_PAUSES, 2 * this.#rowsBetweenPauses)
          : FEWEST_ROWS_BETWEEN_PAUSES;
      bytes += bytesOfTerms(results, start);
      this.context.memory.checkRoom(bytes, 'the terms that it computes');
      const pause = this.context.deadline.pause(now);
      if (pause) await pause;
    }
    this.#bytesComputed += bytes;
    if (this.#bytesComputed > MOST_BYTES_REMEMBERED) [this.#termMemo, this.#bytesComputed] = [new TupleMemo(), 0];
    return results;
  }

  #evaluateRows(
    columns: readonly (Term | undefined)[][],
    results: (Term | undefined)[],
    end: number,
    firstSerial: number,
  ): void {
    const solution = { terms: columns.map((column) => column[0]), serial: 0 };
    for (let row = results.length; row < end; row++) {
      for (let slot = 0; slot < columns.length; slot++) solution.terms[slot] = columns[slot][row];
      solution.serial = firstSerial + row;
      results.push(this.#evaluate(solution));
    }
  }
}

/** The rows that the columns could not settle, if there are any. */
function openRows({ size, kinds }: ValueColumn): Uint32Array | undefined {
  return kinds.includes(OTHER) ? positionsWhere(size, (row) => kinds[row] === OTHER) : undefined;
}

/** To a filter, an error is as good as false. */
function outcomesOf(terms: Terms): Uint8Array {
  const outcomes = new Uint8Array(terms.length);
  for (let row = 0; row < terms.length; row++) outcomes[row] = effectiveBoolean(terms[row]) === true ? PASSES : FAILS;
  return outcomes;
}

function rowsOfTrueValues({ size, kinds, numbers }: ValueColumn): Uint32Array {
  const positions = new Uint32Array(size);
  let count = 0;
  for (let row = 0; row < size; row++) {
    // Always written and seldom kept, since a branch would be mispredicted.
    positions[count] = row;
    if (kinds[row] === BOOLEAN) count += numbers[row] | 0;
  }
  return positions.subarray(0, count);
}
