/** How text search, path search and plug-ins enter the query engine, which knows none of them. */
import type { Deadline } from '../base/deadline.js';
import type { Limits } from '../base/limits.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Pattern } from './algebra/algebra.js';
import type { Batch, Batches } from './batch.js';
import type { CustomAggregate } from './functions/aggregates.js';
import type { Builtin, CustomFunction } from './functions/evaluator.js';
import type { FunctionLibrary } from './functions/function-library.js';
import type { MemoryBudget } from './memory-budget.js';
import type { QueryTerms } from './query-terms.js';
import type { SyntaxHook } from './syntax/syntax-hook.js';

/** What belongs to one run of one query. */
export interface QueryContext {
  readonly snapshot: Snapshot;
  readonly terms: QueryTerms;
  readonly deadline: Deadline;
  readonly limits: Limits;
  readonly memory: MemoryBudget;
  /** Tells the user something without failing. Warnings given before the first row reach every client. */
  readonly warn: (message: string) => void;
  /** Those that the user reads, the best first, if the request names any. */
  readonly languages?: readonly string[];
  /** By IRI, those of the libraries that the query calls. */
  readonly libraryFunctions?: ReadonlyMap<string, Builtin>;
}

export interface Extension {
  /** By IRI. */
  readonly functions?: Readonly<Record<string, CustomFunction>>;
  /** By IRI. A query calls one without DISTINCT only if `ParseOptions.aggregates` names it. */
  readonly aggregates?: Readonly<Record<string, CustomAggregate>>;
  readonly library?: FunctionLibrary;
  readonly syntax?: SyntaxHook;
  /**
   * Gets the whole pattern of a query or an update, and puts `custom` patterns in place of what it claims.
   * If all rewrites leave a query as it is, they may not be asked about it again until the store changes.
   */
  rewrite?(pattern: Pattern, context: QueryContext, rewriteBody: RewriteBody): MaybePromise<Pattern>;
}

/** Rewrites do not enter a SERVICE. One that takes a child out of a service's body lets every extension see it by this. */
export type RewriteBody = (pattern: Pattern) => Promise<Pattern>;

/** The graphs that a triple pattern in the operator's place would match. */
export type ActiveGraphs =
  /** Every graph, with a triple that several hold counted once. */
  | { readonly kind: 'all' }
  /** Likewise, but only these. The default graph is id 0. */
  | { readonly kind: 'some'; readonly graphs: readonly number[] };

export interface OperatorContext extends QueryContext {
  readonly activeGraphs: ActiveGraphs;
  /** The solutions of `children[index]`, evaluated by itself. */
  runChild(index: number): Batches;
}

/** A source of solutions. The planner orders it among the other patterns of its group, and joins its rows with theirs. */
export interface CustomOperator {
  /** One line for a printed plan. */
  readonly label: string;
  /** For a printed plan, if it is a search: the index that answers it, or null if none does. */
  readonly indexName?: string | null;
  /** For a printed plan: what each of the `children` is for. */
  readonly childRoles?: readonly string[];
  /** Those that it may bind, in the order that `SELECT *` shows them, `needs` included. */
  readonly variables: readonly string[];
  readonly alwaysBound: readonly string[];
  /** Variables whose values must come from the rest of the group. It is planned after whatever can bind them. */
  readonly needs?: readonly string[];
  /** Variables whose values it can use to do less work, if they happen to be bound before it. */
  readonly accepts?: readonly string[];
  readonly children?: readonly Pattern[];
  /** Set it if the result depends on `activeGraphs`, itself or through a child: inside `GRAPH ?g` it then runs once for each graph. */
  readonly readsActiveGraph?: boolean;
  /** The sections that, with its children, decide its solutions. Without it, an observed query runs again after any change. */
  readonly readsOnly?: readonly string[];
  /** Set it if many small runs cost no more than one large one: rows then pass through, and a LIMIT can end the work. */
  readonly treatsRowsApart?: boolean;
  /** Those that it binds to the text of a record or to a matched word, which QLever's JSON shows without quotes. */
  readonly textVariables?: readonly string[];

  /** The number of solutions; with `needs`, for one choice of those. */
  estimateRows(context: QueryContext): MaybePromise<number>;

  /**
   * `given` has the distinct values of those `needs` and `accepts` that are known: one row without columns if none are.
   * A needed value may be unbound; an accepted one never is. Each solution must bind the needed variables as it was
   * given them. Solutions that fit no given row do no harm. It may be called several times in one query.
   */
  run(context: OperatorContext, given: Batch): Batches;
}
