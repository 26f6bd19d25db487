/** What can be told about a model's SELECT without any data. */
import type { Pattern, PropertyPath, Query } from '../../sparql/algebra/algebra.js';
import { subpatterns } from '../../sparql/algebra/traverse.js';
import { alwaysBound, unique, visibleVariables } from '../../sparql/algebra/variables.js';
import { commonToAll, foundInAny, type Iris } from './filter-shape.js';

/** The pattern below the modifiers, which do not change the set of solutions. */
export function bodyOf({ pattern }: Query): Pattern {
  let body = pattern;
  while (body.kind === 'distinct' || body.kind === 'reduced') body = body.input;
  if (body.kind === 'project') body = body.input;
  return body.kind === 'orderBy' ? body.input : body;
}

export function selectedVariables({ pattern }: Query): string[] {
  return visibleVariables(pattern);
}

/** The selected variables that every solution takes from the data, so that a solution can be looked up by them. */
export function lookUpVariables(query: Query): string[] {
  const body = bodyOf(query);
  const computed = subpatterns(body).flatMap((pattern) => (pattern.kind === 'extend' ? [pattern.variable] : []));
  return selectedVariables(query).filter((name) => alwaysBound(body).includes(name) && !computed.includes(name));
}

/** The variables that may be bound to a term which the store does not hold. */
export function computedVariables({ pattern }: Query): string[] {
  return unique(subpatterns(pattern).flatMap(ownComputedVariables));
}

function ownComputedVariables(pattern: Pattern): readonly string[] {
  switch (pattern.kind) {
    case 'extend':
      return [pattern.variable];
    case 'values':
      return pattern.variables;
    case 'path': // a path of no steps hands on whatever its other end is
      return predicatesOnPath(pattern.path) ? [] : alwaysBound(pattern);
    case 'graph':
      return readsGraphNames(pattern) && pattern.name.termType === 'Variable' ? [pattern.name.value] : [];
    default:
      return [];
  }
}

/** The variables that every solution binds by matching the data, and not by BIND or VALUES alone. */
export function matchedVariables(pattern: Pattern): readonly string[] {
  switch (pattern.kind) {
    case 'bgp':
    case 'path':
      return alwaysBound(pattern);
    case 'join':
      return unique(pattern.inputs.flatMap(matchedVariables));
    case 'union':
      return commonToAll(pattern.inputs.map(matchedVariables)) ?? [];
    case 'leftJoin':
    case 'minus':
      return matchedVariables(pattern.left);
    case 'filter':
    case 'extend':
    case 'graph':
      return matchedVariables(pattern.input);
    default:
      return [];
  }
}

/** The predicates whose quads can change the solutions, or nothing if any can. */
export function predicatesRead(query: Query): Iris {
  return foundInAny(subpatterns(query.pattern).map(ownPredicates));
}

function ownPredicates(pattern: Pattern): Iris {
  if (pattern.kind === 'path') return predicatesOnPath(pattern.path);
  if (pattern.kind !== 'bgp') return readsGraphNames(pattern) ? undefined : [];
  return foundInAny(
    pattern.triples.map(({ predicate }) => (predicate.termType === 'Variable' ? undefined : [predicate.value])),
  );
}

function predicatesOnPath(path: PropertyPath): Iris {
  switch (path.kind) {
    case 'link':
      return [path.predicate.value];
    case 'inverse':
    case 'oneOrMore':
      return predicatesOnPath(path.path);
    case 'sequence':
    case 'alternative':
      return foundInAny(path.paths.map(predicatesOnPath));
    case 'zeroOrOne': // a path of no steps matches every node of the graph
    case 'zeroOrMore':
    case 'negated':
      return undefined;
    default:
      return path satisfies never;
  }
}

/** `GRAPH ?g {}` has a solution for each graph, and any quad can make a graph exist. */
export function readsGraphNames(pattern: Pattern): boolean {
  return pattern.kind === 'graph' && !needsTriple(pattern.input);
}

function needsTriple(pattern: Pattern): boolean {
  switch (pattern.kind) {
    case 'bgp':
      return pattern.triples.length > 0;
    case 'join':
      return pattern.inputs.some(needsTriple);
    case 'union':
      return pattern.inputs.every(needsTriple);
    case 'leftJoin':
    case 'minus':
      return needsTriple(pattern.left);
    case 'filter':
    case 'extend':
      return needsTriple(pattern.input);
    default:
      return false;
  }
}

/** The only IRIs that BIND and VALUES leave to a variable, or nothing if they do not decide it. */
export function irisBoundTo(variable: string, pattern: Pattern): Iris {
  const inside = (input: Pattern) => irisBoundTo(variable, input);
  if (!alwaysBound(pattern).includes(variable)) return undefined;
  switch (pattern.kind) {
    case 'values':
      return pattern.rows.flatMap((row) => row[pattern.variables.indexOf(variable)]?.value ?? []);
    case 'extend':
      if (pattern.variable !== variable) return inside(pattern.input);
      return pattern.expression.kind === 'constant' ? [pattern.expression.term.value] : undefined;
    case 'join':
      return commonToAll(pattern.inputs.map(inside));
    case 'union':
      return foundInAny(pattern.inputs.map(inside));
    case 'leftJoin':
    case 'minus':
      return inside(pattern.left);
    case 'filter':
    case 'graph':
    case 'project':
    case 'distinct':
    case 'reduced':
    case 'orderBy':
      return inside(pattern.input);
    default:
      return undefined;
  }
}
