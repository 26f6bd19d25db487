import type { Term } from '../../rdf/terms.js';
import type { Expression } from '../algebra/algebra.js';
import { type Batch, columnOf } from '../batch.js';
import { compileExpression, type Evaluator } from '../functions/compile-expression.js';
import type { RunContext } from './operator.js';

/** An expression may be slow, so the deadline is asked within a batch too. */
const ROWS_BETWEEN_PAUSES = 256;

/** An expression that is evaluated for a batch at a time. This is where ids become terms. */
export class BatchExpression {
  readonly #variables: string[] = [];
  readonly #evaluate: Evaluator;

  constructor(
    private readonly expression: Expression,
    private readonly context: RunContext,
  ) {
    const slotOf = (name: string) =>
      this.#variables.includes(name) ? this.#variables.indexOf(name) : this.#variables.push(name) - 1;
    this.#evaluate = compileExpression(expression, { ...context.expressions, slotOf });
  }

  /** `undefined` is an error. Expressions that are given the same `firstSerial` see the same solutions. */
  async terms(batch: Batch, firstSerial = this.context.numberSolutions(batch.size)): Promise<(Term | undefined)[]> {
    const columns: (Term | undefined)[][] = [];
    for (const name of this.#variables) columns.push(await this.context.terms.termsOf(columnOf(batch, name)));
    if (this.expression.kind === 'variable') return columns[0];

    const results: (Term | undefined)[] = [];
    while (results.length < batch.size) {
      this.#evaluateRows(columns, results, Math.min(batch.size, results.length + ROWS_BETWEEN_PAUSES), firstSerial);
      const pause = this.context.deadline.pause();
      if (pause) await pause;
    }
    return results;
  }

  async ids(batch: Batch, firstSerial?: number): Promise<Uint32Array> {
    const { expression, context } = this;
    if (expression.kind === 'variable') return columnOf(batch, expression.name);
    if (expression.kind === 'constant')
      return new Uint32Array(batch.size).fill(await context.terms.idOf(expression.term));
    return context.terms.idsOf(await this.terms(batch, firstSerial));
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
