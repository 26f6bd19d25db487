/** A plan as plain data. Every view of a plan is drawn from this. */

export interface Explanation {
  /** One for a query, and one for each WHERE of an update. */
  readonly plans: readonly PlanBranch[];
  readonly planningMs: number;
  /** Only if the plans were run: the time from then on. */
  readonly runningMs?: number;
  readonly warnings: readonly string[];
}

/** A pipeline: each step takes the rows of the one before it. */
export interface PlanBranch {
  /** What it is to its owner, such as `SELECT`, `branch 2` or `edges`. */
  readonly role: string;
  readonly steps: readonly PlanNode[];
}

export interface PlanNode {
  /** Such as `scan`, `hash join` or `filter`. */
  readonly operator: string;
  /** What it works on, much as SPARQL writes it. May be empty. */
  readonly detail: string;
  /** Only for a search: the name of the index that answers it, or null if none does. */
  readonly index?: string | null;
  /** Only for a search of records: the variables that hold a record's text or a matched word. */
  readonly texts?: readonly string[];
  /** The variables that it adds to its input's. */
  readonly binds: readonly string[];
  /** Only for a step that drops all other variables. */
  readonly keeps?: readonly string[];
  readonly estimatedRows: number;
  readonly measured?: Measurement;
  readonly children: readonly PlanBranch[];
}

/** Sums over all runs of a step. */
export interface Measurement {
  readonly rows: number;
  /** A nested step may run many times, or never. */
  readonly runs: number;
  /** False if it never ran, or was stopped before its last row, as by a LIMIT. */
  readonly isComplete: boolean;
  /** With its children, but without the steps before it. */
  readonly totalMs: number;
  /** Without its children too. */
  readonly ownMs: number;
}
