/** Takes a group apart into the smallest patterns whose join it is, and puts such parts together again. */
import type { Expression, Pattern, PatternOf } from '../../../sparql/algebra/algebra.js';
import { joinOf } from '../../../sparql/algebra/build.js';
import { expressionsOf, subexpressions } from '../../../sparql/algebra/traverse.js';
import { expressionVariables, inScopeVariables, mentionedVariables } from '../../../sparql/algebra/variables.js';
import { VOLATILE_BUILTINS } from '../../../sparql/functions/compile-expression.js';

/** OPTIONAL, MINUS, BIND and FILTER, which act on the rest of their group. */
export type Wrapper = PatternOf<'leftJoin' | 'minus' | 'extend' | 'filter'>;

export function isWrapper(pattern: Pattern): pattern is Wrapper {
  return ['leftJoin', 'minus', 'extend', 'filter'].includes(pattern.kind);
}

export function wrapped(wrapper: Wrapper): Pattern {
  return 'left' in wrapper ? wrapper.left : wrapper.input;
}

export function rewrap(wrapper: Wrapper, inner: Pattern): Pattern {
  return 'left' in wrapper ? { ...wrapper, left: inner } : { ...wrapper, input: inner };
}

/** The variables that the wrapper itself reads or binds. */
export function ownVariables(wrapper: Wrapper): readonly string[] {
  return mentionedVariables(rewrap(wrapper, joinOf([])));
}

/** It has a new value each time, so it matters which rows it is evaluated for. */
function isVolatile(expression: Expression): boolean {
  return subexpressions(expression).some((node) => node.kind === 'builtin' && VOLATILE_BUILTINS.has(node.name));
}

export function overlaps(left: readonly string[], right: readonly string[]): boolean {
  return left.some((name) => right.includes(name));
}

export function readsOnly(expression: Expression, isAllowed: (name: string) => boolean): boolean {
  const variables = expressionVariables(expression);
  return variables.length > 0 && variables.every(isAllowed) && !isVolatile(expression);
}

/** A wrapper keeps only the parts that it is linked to by variables, unless `isKeptWhole` says to leave it alone. */
export function splitGroup(pattern: Pattern, isKeptWhole: (wrapper: Wrapper) => boolean): Pattern[] {
  if (pattern.kind === 'join') return pattern.inputs.flatMap((input) => splitGroup(input, isKeptWhole));
  if (pattern.kind === 'bgp') return pattern.triples.map((triple) => ({ kind: 'bgp', triples: [triple] }));
  if (!isWrapper(pattern) || isKeptWhole(pattern) || expressionsOf(pattern).some(isVolatile)) return [pattern];
  const parts = splitGroup(wrapped(pattern), isKeptWhole);
  const linked = linkedParts(parts, ownVariables(pattern));
  return [...parts.filter((part) => !linked.includes(part)), rewrap(pattern, joinParts(linked))];
}

/** The parts that shared variables lead to from these, in their order. */
export function linkedParts(parts: readonly Pattern[], variables: readonly string[]): Pattern[] {
  const reached = new Set(variables);
  const linked = new Set<Pattern>();
  for (const name of reached) {
    for (const part of parts) {
      if (linked.has(part) || !inScopeVariables(part).includes(name)) continue;
      linked.add(part);
      for (const other of inScopeVariables(part)) reached.add(other);
    }
  }
  return parts.filter((part) => linked.has(part));
}

/** The triples become one basic graph pattern again, which is where other extensions look for theirs. */
export function joinParts(parts: readonly Pattern[]): Pattern {
  const first = parts.findIndex((part) => part.kind === 'bgp');
  const triples = parts.flatMap((part) => (part.kind === 'bgp' ? part.triples : []));
  const inputs = parts.flatMap((part, position): Pattern | [] => {
    if (part.kind !== 'bgp') return part;
    return position === first ? { kind: 'bgp', triples } : [];
  });
  return joinOf(inputs);
}
