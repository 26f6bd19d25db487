/**
 * A plan is a pipeline: each step takes the solutions of the one before it, and the first takes the one empty solution.
 * Most steps join something to their input, so the rows found so far guide every look-up.
 */
import type { QuadOrder } from '../../store/quads/quad-orders.js';
import type { Aggregate, Expression, OrderKey } from '../algebra/algebra.js';
import type { Batch } from '../batch.js';
import type { ActiveGraphs, CustomOperator } from '../extension.js';

/** A term id or a variable. */
export type Slot = number | string;

/** The graphs that a triple pattern reads. */
export type GraphScope =
  | ActiveGraphs
  /** Each named graph of the dataset, bound to the variable. */
  | { readonly kind: 'variable'; readonly variable: string; readonly among?: readonly number[] };

export interface QuadMatch {
  /** Subject, predicate and object. */
  readonly slots: readonly Slot[];
  readonly graphs: GraphScope;
}

export interface Binding {
  readonly variable: string;
  readonly expression: Expression;
}

/** `step` leads from the variable `from` to the variable `to`. `origin` remembers where each row set out. */
export interface Walk {
  readonly from: string;
  readonly to: string;
  readonly origin: string;
  readonly step: Plan;
  readonly includesStart: boolean;
  readonly repeats: boolean;
}

/** Looks each input row up in a quad order. Rows go in key order, which makes this a merge join that skips. */
interface Seek {
  readonly kind: 'seek';
  readonly match: QuadMatch;
  /** The graph is expected to be smaller than the rest of the pattern's matches. */
  readonly startsAtGraph: boolean;
  /** The variable that the next step looks up by. */
  readonly sortBy?: string;
  /** The input is in an order that a user may care about, so it is not sorted. */
  readonly keepsOrder: boolean;
  /** Those of its variables that an input row may leave unbound. */
  readonly uncertain: readonly string[];
  /** Those of its variables that no later step reads. */
  readonly drops: readonly string[];
  /** No later step cares how often a row comes. */
  readonly ignoresCopies: boolean;
}

/** In a step's expressions, every EXISTS has been replaced by the variable of an earlier `exists` step. */
export type Operation =
  | Seek
  /** Two look-ups in one: the first binds a variable, and the second only tests it. */
  | {
      readonly kind: 'intersect';
      readonly lookUps: readonly (Seek & Outlook)[];
      /** How many rows the first is expected to make of one. */
      readonly fanOut: number;
    }
  /** Replaces its input by the number of a pattern's matches, for each value of `key` if there is one. */
  | {
      readonly kind: 'tally';
      readonly match: QuadMatch;
      /** The matches are its rows that start with the constants. The key is its next column. */
      readonly order: QuadOrder;
      readonly constants: readonly number[];
      readonly key?: string;
      /** The variables that get the number. */
      readonly totals: readonly string[];
    }
  /** Joins with a plan that runs by itself: once for each choice of the `parameters`. */
  | {
      readonly kind: 'hashJoin';
      readonly right: Plan;
      readonly shared: readonly string[];
      readonly parameters: readonly string[];
      readonly buildsInput: boolean;
      /** For MINUS: a pair counts only if both rows bind one of these. */
      readonly overlap?: readonly string[];
    }
  | {
      readonly kind: 'custom';
      readonly operator: CustomOperator;
      readonly children: readonly Plan[];
      readonly graphs: GraphScope;
      readonly given: readonly string[];
      readonly shared: readonly string[];
    }
  /** Joins with the pairs of nodes that a walk connects. */
  | {
      readonly kind: 'closure';
      readonly start: Slot;
      readonly end: Slot;
      readonly walk: Walk;
      /** Binds `walk.from` to every possible start, for the rows that leave `start` unbound. */
      readonly starts?: Plan;
      /** Keeps the values of `walk.from` that are nodes of the graph. */
      readonly nodeTest?: Plan;
      readonly graphVariables: readonly string[];
    }
  /** Replaces its input, which is the one empty solution. */
  | { readonly kind: 'values'; readonly batch: Batch; readonly unansweredSearch?: string }
  /** Binds variables to the values for which the enclosing `hashJoin` is running this plan. */
  | { readonly kind: 'parameters'; readonly variables: readonly string[] }
  | { readonly kind: 'union'; readonly branches: readonly Plan[] }
  /** The body extends the input rows, which `rowVariable` numbers. Those that it loses are kept as they were. */
  | { readonly kind: 'optional'; readonly body: Plan; readonly rowVariable: string; readonly keepsOrder: boolean }
  /** Asks whether the body gives anything for a row's `variables`. Keeps the rows with one answer, or binds the answer. */
  | {
      readonly kind: 'exists';
      readonly body: Plan;
      readonly variables: readonly string[];
      readonly rowVariable: string;
      readonly outcome: { readonly keep: boolean; readonly isMinus?: boolean } | { readonly variable: string };
    }
  | { readonly kind: 'filter'; readonly condition: Expression }
  | { readonly kind: 'extend'; readonly bindings: readonly Binding[] }
  /** Moves `from` into `to`, and drops the rows where the two disagree. */
  | { readonly kind: 'unify'; readonly from: string; readonly to: string }
  | {
      readonly kind: 'group';
      readonly keys: readonly string[];
      readonly aggregates: readonly Aggregate[];
      /** What `COUNT(DISTINCT *)` compares. */
      readonly visible: readonly string[];
    }
  /** Its input comes best first. It runs the body on ever more of it, until `limit` rows have come out. */
  | {
      readonly kind: 'topK';
      readonly body: Plan;
      readonly limit: number;
      /** Rows that agree in these count as one. */
      readonly distinctOn?: readonly string[];
      /** The score, if every row that ties with the last is needed too. */
      readonly tiesOn?: string;
    }
  /** Only the first `limit` rows are needed. */
  | { readonly kind: 'orderBy'; readonly keys: readonly OrderKey[]; readonly limit: number }
  | { readonly kind: 'project' | 'distinct'; readonly variables: readonly string[] }
  | { readonly kind: 'slice'; readonly offset: number; readonly limit: number };

interface Outlook {
  readonly estimatedRows: number;
  /** The variables that it adds to its input's. */
  readonly binds: readonly string[];
}

export type Step = Operation & Outlook;
export type StepOf<Kind extends Step['kind']> = Step & { readonly kind: Kind };
export type Plan = readonly Step[];

export function variablesOfMatch({ slots, graphs }: QuadMatch): string[] {
  const all = graphs.kind === 'variable' ? [...slots, graphs.variable] : slots;
  return all.filter((slot, index): slot is string => typeof slot === 'string' && all.indexOf(slot) === index);
}
