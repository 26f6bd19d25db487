/** What every path algorithm takes and gives. */
import type { Deadline } from '../../../store/deadline.js';
import type { EdgeGraph, Edges } from '../edges/edge-graph.js';

/** One edge of a path, with its ends in walking order. Its properties are in row `row` of `edges`. */
export interface Step {
  readonly start: number;
  readonly end: number;
  readonly edges: Edges;
  readonly row: number;
}

export interface Path {
  /** The position of its first node in the task's `sources`, if there are any. */
  readonly sourceEntry: number;
  /** At least one. */
  readonly steps: readonly Step[];
}

/** Each source is searched against all the targets. An absent side is unrestricted. */
export interface SearchTask {
  readonly graph: EdgeGraph;
  readonly sources?: Iterable<number>;
  readonly targets?: ReadonlySet<number>;
  /** Infinity when there is no bound, as is `pathsPerTarget`. */
  readonly maxDepth: number;
  readonly pathsPerTarget: number;
  readonly deadline: Deadline;
}

/** It does no more work than the paths taken from it need. */
export type Algorithm = (task: SearchTask) => AsyncIterable<Path>;
