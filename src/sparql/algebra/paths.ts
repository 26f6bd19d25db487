/** Property paths in terms of simpler patterns (SPARQL 1.1 §18.4). */
import { type Variable, variable } from '../../rdf/terms.js';
import type { Expression, Pattern, PatternTerm, PropertyPath } from './algebra.js';
import { rewritePattern } from './traverse.js';

export type NewVariable = () => string;

export function expandPaths(pattern: Pattern, newVariable: NewVariable): Pattern {
  return rewritePattern(pattern, (node) =>
    node.kind === 'path' ? expandPath(node.subject, node.path, node.object, newVariable) : node,
  );
}

/** Leaves a `path` pattern only where `*`, `+` or `?` is the outermost operator. */
export function expandPath(
  subject: PatternTerm,
  path: PropertyPath,
  object: PatternTerm,
  newVariable: NewVariable,
): Pattern {
  switch (path.kind) {
    case 'link':
      return { kind: 'bgp', triples: [{ subject, predicate: path.predicate, object }] };
    case 'inverse':
      return expandPath(object, path.path, subject, newVariable);
    case 'alternative':
      return { kind: 'union', inputs: path.paths.map((choice) => expandPath(subject, choice, object, newVariable)) };
    case 'sequence': {
      const stops = [subject, ...path.paths.slice(1).map(() => variable(newVariable())), object];
      return {
        kind: 'join',
        inputs: path.paths.map((leg, index) => expandPath(stops[index], leg, stops[index + 1], newVariable)),
      };
    }
    case 'negated': {
      const predicate = variable(newVariable());
      const excluded = path.predicates.map((term): Expression => ({ kind: 'constant', term }));
      return {
        kind: 'filter',
        input: { kind: 'bgp', triples: [{ subject, predicate, object }] },
        condition: { kind: 'builtin', name: 'notin', args: [{ kind: 'variable', name: predicate.value }, ...excluded] },
      };
    }
    case 'zeroOrOne':
      return { kind: 'path', subject, path, object };
    case 'zeroOrMore':
    case 'oneOrMore':
      return { kind: 'path', subject, path: asOneWalk(path.kind, path.path), object };
  }
}

/** `(a*|b)+` reaches what `(a|b)*` does, but would begin a walk of its own at every node on the way. */
function asOneWalk(kind: 'zeroOrMore' | 'oneOrMore', repeated: PropertyPath): PropertyPath {
  const step = withoutRepeats(repeated);
  if (kind === 'zeroOrMore' || !canBeEmpty(repeated)) return { kind, path: step };
  // An empty sequence, unlike `*`, does not match a constant that the graph lacks.
  return canBeEmpty(step) ? { kind, path: repeated } : { kind: 'zeroOrMore', path: step };
}

function withoutRepeats(path: PropertyPath): PropertyPath {
  switch (path.kind) {
    case 'zeroOrOne':
    case 'zeroOrMore':
    case 'oneOrMore':
      return withoutRepeats(path.path);
    case 'inverse':
      return { ...path, path: withoutRepeats(path.path) };
    case 'alternative':
      return { ...path, paths: path.paths.map(withoutRepeats) };
    default:
      return path;
  }
}

/** Whether the path can match without taking a step. */
export function canBeEmpty(path: PropertyPath): boolean {
  switch (path.kind) {
    case 'link':
    case 'negated':
      return false;
    case 'zeroOrOne':
    case 'zeroOrMore':
      return true;
    case 'inverse':
    case 'oneOrMore':
      return canBeEmpty(path.path);
    case 'sequence':
      return path.paths.every(canBeEmpty);
    case 'alternative':
      return path.paths.some(canBeEmpty);
  }
}

/** Matches once for each triple that has the node as its subject or its object. */
export function nodeOfGraph(node: Variable, newVariable: NewVariable): Pattern {
  const [predicate, other] = [variable(newVariable()), variable(newVariable())];
  return {
    kind: 'union',
    inputs: [
      { kind: 'bgp', triples: [{ subject: node, predicate, object: other }] },
      { kind: 'bgp', triples: [{ subject: other, predicate, object: node }] },
    ],
  };
}
