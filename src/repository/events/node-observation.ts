import type { Limits } from '../../rdf/limits.js';
import type { Quad } from '../../rdf/terms.js';
import { MemoryBudget } from '../../sparql/memory-budget.js';
import type { Deadline } from '../../store/deadline.js';
import type { SnapshotLease } from '../../store/store.js';
import { withTerms } from '../dump.js';
import { hasMatchingChange, idsOfPatterns, type TermPattern } from './matching-changes.js';
import type { Observation } from './observe.js';
import { StateKeys } from './state-keys.js';

export interface NodeEvent {
  /** The number of commits that the store had seen. */
  readonly version: number;
  /** All that have the node as their subject. */
  readonly quads: readonly Quad[];
}

export async function lookAtNode(
  node: Pick<TermPattern, 'subject' | 'graph'>,
  { snapshot, version }: SnapshotLease,
  { deadline, limits }: { readonly deadline: Deadline; readonly limits: Limits },
): Promise<Observation<NodeEvent>> {
  const quads: Quad[] = [];
  const keys = new StateKeys(new MemoryBudget(limits).hold('the quads of an observed node'));
  for (const [subject, , , graph] of await idsOfPatterns([node], snapshot)) {
    for await (const rows of snapshot.quads.match({ subject, graph })) {
      await deadline.pause();
      for (const quad of await withTerms(rows, snapshot, { keepsGraphs: true })) {
        keys.addQuad(quad);
        quads.push(quad);
      }
    }
  }
  return {
    state: { version, quads },
    keys: keys.list.sort(),
    isAffected: (before, after) => hasMatchingChange(before, after, [node], deadline),
  };
}
