/** What can be told about a filter without any data. */
import type { TripleFilter } from '../triple-filter.js';
import type { TypeFilter } from './apply-filter.js';

/** The only predicates that can pass, or nothing if any can. */
export function predicatesPassing(filter: TripleFilter): readonly string[] | undefined {
  if (filter.kind === 'predicate') return filter.predicates;
  if (filter.kind === 'all') return commonToAll(filter.filters.map(predicatesPassing));
  if (filter.kind === 'any') return foundInAny(filter.filters.map(predicatesPassing));
  return undefined;
}

export function typeFiltersIn(filter: TripleFilter): TypeFilter[] {
  if (filter.kind === 'all' || filter.kind === 'any') return filter.filters.flatMap(typeFiltersIn);
  return filter.kind === 'type' ? [filter] : [];
}

/** A list of IRIs, or nothing for every IRI there is. */
export type Iris = readonly string[] | undefined;

export function commonToAll(lists: readonly Iris[]): Iris {
  const limited = lists.filter((list) => list !== undefined);
  return limited.at(0)?.filter((iri) => limited.every((list) => list.includes(iri)));
}

export function foundInAny(lists: readonly Iris[]): Iris {
  return lists.every((list) => list !== undefined) ? [...new Set(lists.flat())] : undefined;
}
