import { unique } from '../algebra/variables.js';
import { type DistinctCounts, JoinedCounts } from './estimates/distinct-counts.js';
import type { Operation, Plan } from './plan.js';
import { type VariableSet, withVariables } from './variable-set.js';

/** What is expected of some solutions. */
export interface Estimate {
  readonly rows: number;
  /** The number of different values of a variable. Where it is missing, every row is taken to have its own. */
  readonly distinct: DistinctCounts;
}

/** A plan in the making, and what is known of the solutions that leave it. */
export interface Flow extends Estimate {
  readonly steps: Plan;
  /** In units of about one row passing one step. */
  readonly cost: number;
  /** The variables that every row binds. */
  readonly certain: VariableSet;
  /** The variables that a row may bind. */
  readonly possible: VariableSet;
  /** There is one row, and it binds nothing but parameters. */
  readonly isUnit: boolean;
  /** The steps run again for each batch of an enclosing step. */
  readonly isRepeated: boolean;
  /** The rows are in an order that a user may expect to survive: sorted, written out, or ranked. */
  readonly isOrdered: boolean;
}

export const UNIT_FLOW: Flow = {
  steps: [],
  rows: 1,
  distinct: new Map(),
  cost: 0,
  certain: new Set(),
  possible: new Set(),
  isUnit: true,
  isRepeated: false,
  isOrdered: false,
};

export interface StepEffect extends Partial<Estimate> {
  /** By default, one unit for each input row. */
  readonly cost?: number;
  readonly binds?: Iterable<string>;
  readonly mayBind?: Iterable<string>;
}

export function withStep(flow: Flow, operation: Operation, effect: StepEffect = {}): Flow {
  const { rows = flow.rows, distinct = flow.distinct, cost = flow.rows, binds = [], mayBind = [] } = effect;
  const added = unique([...binds, ...mayBind]).filter((name) => !flow.possible.has(name));
  return {
    steps: flow.steps.concat(Object.assign({ estimatedRows: rows, binds: added }, operation)),
    rows,
    distinct,
    cost: flow.cost + cost,
    certain: withVariables(flow.certain, binds),
    possible: withVariables(flow.possible, added),
    isUnit: false,
    isRepeated: flow.isRepeated,
    isOrdered: flow.isOrdered,
  };
}

/** The same flow, after a step that drops all other variables. */
export function narrowedTo(flow: Flow, variables: readonly string[]): Flow {
  return {
    ...flow,
    certain: new Set(variables.filter((name) => flow.certain.has(name))),
    possible: new Set(variables.filter((name) => flow.possible.has(name))),
    distinct: new Map(variables.map((name) => [name, flow.distinct.get(name) ?? Infinity])),
  };
}

/** The start of a plan that a step runs on each batch of this flow. */
export function bodyOf(flow: Flow): Flow {
  return { ...flow, steps: [], cost: 0, isUnit: false, isRepeated: true };
}

export function distinctValues(estimate: Estimate, variable: string): number {
  return Math.max(1, Math.min(estimate.rows, estimate.distinct.get(variable) ?? Infinity));
}

/** Assumes that the side with fewer values of a variable has only values that the other has too. */
export function joinedRows(left: Estimate, right: Estimate, shared: readonly string[]): number {
  let rows = left.rows * right.rows;
  const divisors = shared.map((name) => Math.max(distinctValues(left, name), distinctValues(right, name)));
  // Variables that are shared together tend to depend on each other, so each further one counts for less.
  if (divisors.length > 1) divisors.sort((a, b) => b - a);
  divisors.forEach((divisor, rank) => (rows /= divisor ** (1 / (rank + 1))));
  return Math.min(rows, Number.MAX_SAFE_INTEGER);
}

export function joinedEstimate(left: Flow, right: Estimate, variables: readonly string[]): Estimate {
  const shared = variables.filter((name) => left.possible.has(name));
  const changed = new Map(variables.map((name) => [name, distinctValues(right, name)]));
  for (const name of shared) changed.set(name, Math.min(distinctValues(left, name), distinctValues(right, name)));
  return { rows: joinedRows(left, right, shared), distinct: new JoinedCounts(changed, left) };
}
