import type * as RdfJs from '@rdfjs/types';
import { UsageError } from '../../rdf/errors.js';
import { DEFAULT_GRAPH } from '../../rdf/terms.js';
import { checkedTerm } from '../quads/given-quads.js';
import type { TermPattern } from './matching-changes.js';

const POSITIONS = ['subject', 'predicate', 'object', 'graph'] as const;

/** A position that is absent, null or a variable matches anything. */
export type EventPattern = { readonly [Position in (typeof POSITIONS)[number]]?: RdfJs.Term | null };

export function checkedPattern(pattern: EventPattern): TermPattern {
  // A term in place of the pattern would otherwise match everything.
  if ('termType' in pattern && pattern.termType !== 'Quad') {
    throw new UsageError('expected a pattern such as { subject }, but got a term');
  }
  const termAt = (position: keyof EventPattern) => {
    const term = pattern[position];
    if (term === undefined || term === null || term.termType === 'Variable') return undefined;
    return checkedTerm(term, `the ${position}`);
  };
  const graph = pattern.graph?.termType === 'DefaultGraph' ? DEFAULT_GRAPH : termAt('graph');
  return { subject: termAt('subject'), predicate: termAt('predicate'), object: termAt('object'), graph };
}
