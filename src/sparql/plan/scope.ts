import type { Expression, Pattern } from '../algebra/algebra.js';
import type { Dataset } from '../dataset.js';
import type { QueryContext } from '../extension.js';
import type { Flow } from './flow.js';
import type { GraphScope } from './plan.js';

/** What surrounds a pattern. */
export interface Scope {
  readonly graphs: GraphScope;
  /** The variables that an enclosing EXISTS has fixed. They act as constants, so every part of the pattern sees them. */
  readonly parameters: readonly string[];
}

/** One conjunct of a FILTER, on its way down to the first place where it can be decided. */
export interface PendingFilter {
  readonly condition: Expression;
  /** Those of its variables that can be bound where it was written. */
  readonly variables: readonly string[];
  readonly scope: Scope;
  /** It need not give the same answer twice, so it stays where it was written. */
  readonly isVolatile: boolean;
}

/** What the parts of the planner call on each other for. */
export interface Planning {
  readonly context: QueryContext;
  readonly dataset: Dataset;
  /** Extends the flow to Filter(filters, Join(flow, pattern)). */
  join(flow: Flow, pattern: Pattern, scope: Scope, filters?: readonly PendingFilter[]): Promise<Flow>;
  /** The pattern by itself, for one choice of `parametersOf(pattern, scope)`. Only the first `limit` rows are needed. */
  alone(pattern: Pattern, scope: Scope, limit?: number): Promise<Flow>;
  /** A hidden variable: a new one, or always the same one for the same owner. */
  variable(purpose: string, owner?: object): string;
}
