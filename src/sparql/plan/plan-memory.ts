import type { Snapshot } from '../../store/snapshot.js';
import type { Pattern } from '../algebra/algebra.js';
import type { Plan } from './plan.js';

export interface PlannedPattern {
  /** Those in scope, once the extensions have had their say. */
  readonly variables: readonly string[];
  readonly plan: Plan;
}

/** What a plan depends on. */
export interface PlanKey {
  readonly pattern: Pattern;
  readonly snapshot: Snapshot;
  readonly unionDefaultGraph: boolean;
}

/**
 * Keeps the plan of one query for its next runs on the same snapshot. A plan holds the snapshot's ids, so it lasts no
 * longer. It must be data that no run changes, and may hold nothing of the run that made it.
 */
export class PlanMemory {
  #isUsedAgain = false;
  #kept: { readonly key: PlanKey; readonly planned: PlannedPattern } | undefined;

  recall({ pattern, snapshot, unionDefaultGraph }: PlanKey): PlannedPattern | undefined {
    const key = this.#kept?.key;
    const fits = key?.pattern === pattern && key.snapshot === snapshot && key.unionDefaultGraph === unionDefaultGraph;
    return fits ? this.#kept?.planned : undefined;
  }

  /** Not if an extension has changed the pattern: its operators belong to one run. Most texts never come again. */
  offer(key: PlanKey, rewritten: Pattern, planned: PlannedPattern): void {
    if (this.#isUsedAgain && isSameData(key.pattern, rewritten)) this.#kept = { key, planned };
    this.#isUsedAgain = true;
  }
}

/** Rewrites copy what they pass through, so identity does not tell. */
function isSameData(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (!isPlain(left) || !isPlain(right)) return false;
  return Object.keys({ ...left, ...right }).every((key) => isSameData(left[key], right[key]));
}

function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
}
