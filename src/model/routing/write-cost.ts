/** Whether a model's SELECT can follow a write at a cost in proportion to what the write changes. */
import type { Pattern, PatternTerm, Query } from '../../sparql/algebra/algebra.js';
import { expandPaths } from '../../sparql/algebra/paths.js';
import { existsPatternsOf } from '../../sparql/algebra/traverse.js';
import { hiddenVariable } from '../../sparql/algebra/variables.js';
import { type DeltaPlan, deltaPlan } from './delta-rules.js';
import { bodyOf, lookUpVariables, matchedVariables } from './query-shape.js';

/** With an obstacle, the query runs again in full whenever a predicate that it reads has changed. */
export function deltaPlanOf(query: Query): DeltaPlan {
  return deltaPlan(expandedBodyOf(query));
}

/** What makes a small write read much of the store, if anything does. Rows are looked up by `keys`. */
export function costlyPartOf(query: Query, keys: readonly string[]): string | undefined {
  const { obstacles } = deltaPlanOf(query);
  if (obstacles.length > 0) return obstacles[0];
  const known = lookUpVariables(query).filter((name) => keys.includes(name));
  if (isReached(expandedBodyOf(query), known)) return undefined;
  return `a triple pattern that no chain of variables ties to ${keys.map((name) => `?${name}`).join(' ')}`;
}

function expandedBodyOf(query: Query): Pattern {
  let count = 0;
  return expandPaths(bodyOf(query), () => hiddenVariable(`step#${count++}`));
}

/** Whether each triple pattern can be looked up by its subject or object, starting from the known variables. */
function isReached(pattern: Pattern, known: readonly string[]): boolean {
  const isKnown = (term: PatternTerm) => term.termType === 'Variable' && known.includes(term.value);
  const hasKnownEnd = ({ subject, object }: { subject: PatternTerm; object: PatternTerm }) =>
    subject.termType !== 'Variable' || isKnown(subject) || isKnown(object);

  switch (pattern.kind) {
    case 'bgp':
      if (pattern.triples.length <= 1) return pattern.triples.every(hasKnownEnd);
      return areReached(joinedParts(pattern), known);
    case 'path':
      return hasKnownEnd(pattern);
    case 'join':
      return areReached(joinedParts(pattern), known);
    case 'union':
      return pattern.inputs.every((input) => isReached(input, known));
    case 'graph':
      return isReached(pattern.input, known);
    case 'filter':
    case 'extend':
      return areReached([pattern.input, ...existsPatternsOf(pattern)], known);
    case 'leftJoin':
    case 'minus':
      return (
        isReached(pattern.left, known) && areReached([pattern.left, pattern.right, ...existsPatternsOf(pattern)], known)
      );
    default:
      return pattern.kind === 'values';
  }
}

function areReached(parts: readonly Pattern[], known: readonly string[]): boolean {
  const reached = parts.filter((part) => isReached(part, known));
  if (reached.length === parts.length) return true;
  const others = parts.filter((part) => !reached.includes(part));
  return reached.length > 0 && areReached(others, [...known, ...reached.flatMap(matchedVariables)]);
}

function joinedParts(pattern: Pattern): Pattern[] {
  if (pattern.kind === 'join') return pattern.inputs.flatMap(joinedParts);
  return pattern.kind === 'bgp' ? pattern.triples.map((triple) => ({ kind: 'bgp', triples: [triple] })) : [pattern];
}
