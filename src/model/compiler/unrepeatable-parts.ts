import { BUILT_IN_PREFIXES } from '../../rdf/prefixes.js';
import type { Pattern } from '../../sparql/algebra/algebra.js';
import { expressionsOf, subexpressions, subpatterns } from '../../sparql/algebra/traverse.js';
import { unique } from '../../sparql/algebra/variables.js';

const FUNCTIONS = new Set(['now', 'rand', 'uuid', 'struuid', 'bnode']);
const AGGREGATES = new Set(['sample', 'group_concat']);

const { search, ql, pf, text } = BUILT_IN_PREFIXES;
const SEARCH_PREDICATES = new Set([
  `${search}matches`,
  `${ql}contains-word`,
  `${ql}contains-entity`,
  `${pf}textMatch`,
  `${text}query`,
]);

/** Names whatever can make a pattern's answer differ between two runs over the same triples. */
export function unrepeatableParts(pattern: Pattern): string[] {
  return unique(subpatterns(pattern).flatMap((part) => [...ownParts(part), ...functionsIn(part)]));
}

function ownParts(pattern: Pattern): string[] {
  switch (pattern.kind) {
    case 'service':
      return ['SERVICE'];
    case 'slice':
      return [pattern.limit === Infinity ? 'OFFSET' : 'LIMIT'];
    case 'group':
      return pattern.aggregates.filter(({ name }) => AGGREGATES.has(name)).map(({ name }) => name.toUpperCase());
    case 'bgp':
      return pattern.triples.some(({ predicate }) => SEARCH_PREDICATES.has(predicate.value)) ? ['a text search'] : [];
    default:
      return [];
  }
}

function functionsIn(pattern: Pattern): string[] {
  return expressionsOf(pattern)
    .flatMap(subexpressions)
    .flatMap((call) => (call.kind === 'builtin' && FUNCTIONS.has(call.name) ? `${call.name.toUpperCase()}()` : []));
}
