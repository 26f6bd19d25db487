import { QueryError } from '../../../rdf/errors.js';
import { BUILT_IN_PREFIXES } from '../../../rdf/prefixes.js';
import type { TriplePattern } from '../../../sparql/algebra/algebra.js';

const FORMS = [
  ['ql', 'contains-word', 'SERVICE textSearch:'],
  ['ql', 'contains-entity', 'SERVICE textSearch:'],
  ['ql', 'has-predicate', 'SELECT DISTINCT ?s ?p { ?s ?p ?o }'],
] as const;

const PROBLEMS = new Map<string, string>(
  FORMS.map(([prefix, name, instead]) => [
    BUILT_IN_PREFIXES[prefix] + name,
    `${prefix}:${name} is not supported yet; use ${instead}`,
  ]),
);

/** As ordinary patterns these would silently match nothing. */
export function refuseUnsupported(triples: readonly TriplePattern[]): void {
  for (const { predicate } of triples) {
    const problem = predicate.termType === 'NamedNode' ? PROBLEMS.get(predicate.value) : undefined;
    if (problem) throw new QueryError(problem);
  }
}
