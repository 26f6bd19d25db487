import { termKey } from '../../rdf/term-key.js';
import type { Quad } from '../../rdf/terms.js';

/** The quads that share the term in a position, in order of first appearance. No group is empty. */
export function groupQuads(quads: readonly Quad[], position: 'graph' | 'subject' | 'predicate'): Quad[][] {
  const groups = new Map<string | undefined, Quad[]>();
  for (const quad of quads) {
    const term = quad[position];
    const key = term.termType === 'DefaultGraph' ? undefined : termKey(term);
    const group = groups.get(key);
    if (group) group.push(quad);
    else groups.set(key, [quad]);
  }
  return [...groups.values()];
}
