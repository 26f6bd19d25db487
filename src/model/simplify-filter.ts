import { termKey } from '../rdf/term-key.js';
import type { Filter } from './model.js';
import { EVERY_TRIPLE, type TripleFilter } from './triple-filter.js';

const NO_TRIPLE: TripleFilter = { kind: 'any', filters: [] };

/** What a filter asks of triples. */
export function tripleTestOf(filter: Filter): TripleFilter {
  switch (filter.kind) {
    case 'all':
    case 'any':
      return { kind: filter.kind, filters: filter.filters.map(tripleTestOf) };
    case 'triples':
      return filter.test;
    case 'queries':
      return EVERY_TRIPLE;
  }
}

/** An equivalent filter, in a form that does not depend on the order, repetition or needless nesting of its parts. */
export function simplifyFilter(filter: TripleFilter): TripleFilter {
  switch (filter.kind) {
    case 'all':
    case 'any':
      return combine(filter.kind, filter.filters.map(simplifyFilter));
    case 'predicate':
      if (filter.predicates.length === 0) return NO_TRIPLE;
      return { kind: 'predicate', predicates: sortedSet(filter.predicates, String) };
    case 'language':
      return { ...filter, languages: sortedSet(filter.languages, String) };
    case 'type':
      return { ...filter, types: sortedSet(filter.types, termKey) };
  }
}

/** For a simplified filter. */
export function passesEveryTriple(filter: TripleFilter): boolean {
  return filter.kind === 'all' && filter.filters.length === 0;
}

/** Simplified filters with equal keys pass the same triples. */
export function filterKey(filter: TripleFilter): string {
  switch (filter.kind) {
    case 'all':
    case 'any':
      return `${filter.kind}(${filter.filters.map(filterKey).join()})`;
    case 'predicate':
      return `predicate${JSON.stringify(filter.predicates)}`;
    case 'language':
      return `language${JSON.stringify([filter.languages, filter.untagged])}`;
    case 'type':
      return `type${JSON.stringify([filter.predicate, filter.types.map(termKey), filter.passesTyping])}`;
  }
}

function combine(kind: 'all' | 'any', simplified: readonly TripleFilter[]): TripleFilter {
  const flat = simplified.flatMap((operand) => (operand.kind === kind ? operand.filters : operand));
  const filters = sortedSet(mergePredicates(kind, flat), filterKey);
  // After flattening, an empty operand is of the other kind, and decides alone.
  const decisive = filters.find((operand) => 'filters' in operand && operand.filters.length === 0);
  if (decisive) return decisive;
  return filters.length === 1 ? filters[0] : { kind, filters };
}

function mergePredicates(kind: 'all' | 'any', operands: readonly TripleFilter[]): readonly TripleFilter[] {
  const lists = operands.filter((operand) => operand.kind === 'predicate').map(({ predicates }) => predicates);
  if (lists.length < 2) return operands;
  const isInEveryList = (predicate: string) => lists.every((list) => list.includes(predicate));
  const predicates = kind === 'any' ? lists.flat() : lists[0].filter(isInEveryList);
  const others = operands.filter((operand) => operand.kind !== 'predicate');
  return [simplifyFilter({ kind: 'predicate', predicates }), ...others];
}

function sortedSet<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const byKey = new Map(items.map((item) => [keyOf(item), item]));
  return [...byKey].sort(([left], [right]) => (left < right ? -1 : 1)).map(([, item]) => item);
}
