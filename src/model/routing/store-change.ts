import type { Deadline } from '../../base/deadline.js';
import type { Extension } from '../../sparql/extension.js';
import type { QuadChanges } from '../../store/quads/quad-set.js';
import type { Snapshot } from '../../store/snapshot.js';

/** Two versions of the store, and all that differs between them. */
export interface StoreChange {
  readonly before: Snapshot;
  readonly after: Snapshot;
  /** May be called more than once. */
  pieces(): AsyncIterable<QuadChanges> | Iterable<QuadChanges>;
}

export interface RoutingContext {
  readonly deadline: Deadline;
  /** For the functions that the model's queries call. */
  readonly extensions: readonly Extension[];
  /** About the most quads that are worked on at once. */
  readonly quadsPerStep: number;
}
