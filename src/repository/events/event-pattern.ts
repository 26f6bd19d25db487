import type * as RdfJs from '@rdfjs/types';
import { UsageError } from '../../base/errors.js';
import { namedNode } from '../../rdf/terms.js';
import { checkedPattern, checkedTerm, POSITIONS } from '../quads/given-quads.js';
import type { ChangePattern } from './matching-changes.js';

/** A position that is absent, null or a variable matches anything. */
export type EventPattern = { readonly [Position in keyof ChangePattern]?: RdfJs.Term | null };

export function checkedEventPattern(given: EventPattern): ChangePattern {
  // A term in place of the pattern, or a misspelt position, would otherwise match everything.
  const isTerm = typeof given !== 'object' || (given !== null && 'termType' in given && given.termType !== 'Quad');
  if (isTerm) throw new UsageError('expected a pattern such as { subject }, but got a term');
  const names = given === null || 'termType' in given ? [] : Object.keys(given);
  const unknown = names.find((name) => !POSITIONS.some((known) => known === name));
  if (unknown) throw new UsageError(`a pattern has no "${unknown}"; it has ${POSITIONS.join(', ')}`);
  const [subject, predicate, object, graph] = checkedPattern(
    given?.subject,
    given?.predicate,
    given?.object,
    given?.graph,
  );
  return { subject, predicate, object, graph };
}

/** A string is an IRI. */
export function nodePattern(node: RdfJs.Term | string, graph: EventPattern['graph']): ChangePattern {
  const subject = typeof node === 'string' ? namedNode(node) : checkedTerm(node, 'the node to observe');
  return checkedEventPattern({ subject, graph });
}
