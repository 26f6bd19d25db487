import type { QuadSet } from '../../../store/quads/quad-set.js';
import type { Batch } from '../../batch.js';
import type { Plan } from '../../plan/plan.js';

/** What a step sees of the short run that it is part of. A step that gives nothing has given up. */
export interface NestedRun {
  readonly quads: QuadSet;
  readonly mostRows: number;
  /** All rows of a nested plan, or nothing. */
  complete(plan: Plan, input: Batch): Batch | undefined;
}

/** For a step that would have to wait for a block. If that cannot be read, the step's operator will say so. */
export function giveUp(pending: Promise<unknown>): undefined {
  pending.catch(() => {});
  return undefined;
}
