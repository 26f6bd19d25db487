import type { Batch, Batches } from '../batch.js';
import type { QueryContext } from '../extension.js';
import type { CustomAggregate } from '../functions/aggregates.js';
import type { ExpressionScope } from '../functions/evaluator.js';
import type { Plan } from '../plan/plan.js';
import type { IdSource } from '../query-terms.js';

/**
 * A running step. It may be called many times, and keeps what it can between calls, such as a hash table.
 * It never yields an empty batch, and stops reading its input when its own reader stops.
 */
export type Operator = (input: Batches) => AsyncIterable<Batch>;

export interface RunContext extends QueryContext {
  readonly aggregates: ReadonlyMap<string, CustomAggregate>;
  readonly expressions: Omit<ExpressionScope, 'slotOf'>;
  /** Gives ids to the terms that the step computes. */
  readonly resultIds: IdSource;
  /** The values for which an enclosing join is running this plan. */
  readonly parameters: ReadonlyMap<string, number>;
  /** Makes the operators of a nested plan. */
  start(plan: Plan, parameters?: ReadonlyMap<string, number>): Operator;
  /** Numbers some solutions apart from all others of the query, and returns the first number. */
  numberSolutions(count: number): number;
}
