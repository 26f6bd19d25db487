/** What every path algorithm takes and gives. */
import type { Deadline } from '../../../base/deadline.js';
import type { MaybePromise } from '../../../base/maybe-promise.js';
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
  /** Present if the steps are only a part of the way from the source to the target. */
  readonly ends?: Ends;
}

export interface Ends {
  readonly source: number;
  readonly target: number;
}

export interface Weights {
  /** For each edge, a finite number that is not negative. */
  of(edges: Edges): MaybePromise<Float64Array>;
}

/** Each source is searched against all the targets. An absent side is unrestricted. */
export interface SearchTask {
  readonly graph: EdgeGraph;
  readonly sources?: Iterable<number>;
  readonly targets?: ReadonlySet<number>;
  /** The graph gives each edge from both of its ends. */
  readonly isUndirected?: boolean;
  /** Without them, each edge weighs 1. */
  readonly weights?: Weights;
  /** At least 1. */
  readonly minDepth: number;
  /** Infinity when there is no bound, as is `pathsPerTarget`. */
  readonly maxDepth: number;
  readonly pathsPerTarget: number;
  readonly deadline: Deadline;
  /** Throws unless the query has this much memory to spare. A search asks for all that it keeps. */
  readonly checkRoom?: (bytes: number) => void;
}

/** It does no more work than the paths taken from it need. */
export type Algorithm = (task: SearchTask) => AsyncIterable<Path>;

export function endsOf({ steps, ends }: Path): Ends {
  return ends ?? { source: steps[0].start, target: steps[steps.length - 1].end };
}

export function allowsNoPath({ targets, minDepth, maxDepth, pathsPerTarget }: SearchTask): boolean {
  return minDepth > maxDepth || pathsPerTarget === 0 || targets?.size === 0;
}
