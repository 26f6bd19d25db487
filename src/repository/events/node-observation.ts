import type { Deadline } from '../../base/deadline.js';
import type { Limits } from '../../base/limits.js';
import type { Quad } from '../../rdf/terms.js';
import { MemoryBudget } from '../../sparql/memory-budget.js';
import type { SnapshotLease } from '../../store/store.js';
import { findQuads } from '../quads/find-quads.js';
import { hasMatchingChange, type ChangePattern } from './matching-changes.js';
import type { Observation } from './observe.js';
import { StateKeys } from './state-keys.js';

export interface NodeEvent {
  /** The number of commits that the store had seen. */
  readonly version: number;
  /** All that have the node as their subject. */
  readonly quads: readonly Quad[];
}

export async function lookAtNode(
  node: Pick<ChangePattern, 'subject' | 'graph'>,
  { snapshot, version }: SnapshotLease,
  { deadline, limits }: { readonly deadline: Deadline; readonly limits: Limits },
): Promise<Observation<NodeEvent>> {
  const quads: Quad[] = [];
  const keys = new StateKeys(new MemoryBudget(limits).hold('the quads of an observed node'));
  for await (const found of findQuads([node.subject, undefined, undefined, node.graph], snapshot, deadline)) {
    for (const quad of found) {
      keys.addQuad(quad);
      quads.push(quad);
    }
  }
  return {
    state: { version, quads },
    keys: keys.list.sort(),
    isAffected: (before, after) => hasMatchingChange(before, after, [node], deadline),
  };
}
