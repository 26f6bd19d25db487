/** Walking and rewriting the algebra. The patterns of EXISTS count as children. */
import type { Expression, Pattern } from './algebra.js';

type Rewrite = (pattern: Pattern) => Pattern;

/** The expression and everything in it, without entering EXISTS. */
export function subexpressions(expression: Expression): Expression[] {
  const found = [expression];
  for (const next of found) {
    if (next.kind !== 'builtin' && next.kind !== 'call') continue;
    for (const argument of next.args) found.push(argument);
  }
  return found;
}

/** Rebuilds an expression from the leaves up, without entering EXISTS. */
export function rewriteExpression(expression: Expression, rewrite: (node: Expression) => Expression): Expression {
  if (expression.kind !== 'builtin' && expression.kind !== 'call') return rewrite(expression);
  return rewrite({ ...expression, args: expression.args.map((argument) => rewriteExpression(argument, rewrite)) });
}

/** The expressions that belong to this pattern itself. */
export function expressionsOf(pattern: Pattern): Expression[] {
  switch (pattern.kind) {
    case 'filter':
    case 'leftJoin':
      return pattern.condition ? [pattern.condition] : [];
    case 'extend':
      return [pattern.expression];
    case 'orderBy':
      return pattern.keys.map((key) => key.expression);
    case 'group':
      return pattern.aggregates.flatMap(({ argument }) => argument ?? []);
    default:
      return [];
  }
}

/** The bodies of the EXISTS in this pattern's own expressions. */
export function existsPatternsOf(pattern: Pattern): Pattern[] {
  return expressionsOf(pattern)
    .flatMap(subexpressions)
    .flatMap((expression) => (expression.kind === 'exists' ? [expression.pattern] : []));
}

/** The IRIs in a namespace that are called as functions anywhere in the pattern. */
export function functionsCalledIn(pattern: Pattern, namespace: string): string[] {
  return subpatterns(pattern)
    .flatMap(expressionsOf)
    .flatMap(subexpressions)
    .flatMap((expression) =>
      expression.kind === 'call' && expression.iri.startsWith(namespace) ? [expression.iri] : [],
    );
}

/** Replaces each direct child. The body of a SERVICE and the children of a custom operator are not entered. */
export function mapChildren(pattern: Pattern, rewrite: Rewrite): Pattern {
  const inExists = (expression: Expression): Expression =>
    rewriteExpression(expression, (node) =>
      node.kind === 'exists' ? { ...node, pattern: rewrite(node.pattern) } : node,
    );

  switch (pattern.kind) {
    case 'bgp':
    case 'path':
    case 'values':
    case 'service':
    case 'custom':
      return pattern;
    case 'join':
    case 'union':
      return { ...pattern, inputs: pattern.inputs.map((input) => rewrite(input)) };
    case 'minus':
      return { ...pattern, left: rewrite(pattern.left), right: rewrite(pattern.right) };
    case 'leftJoin': {
      const [left, right] = [rewrite(pattern.left), rewrite(pattern.right)];
      return { ...pattern, left, right, condition: pattern.condition && inExists(pattern.condition) };
    }
    case 'filter':
      return { ...pattern, input: rewrite(pattern.input), condition: inExists(pattern.condition) };
    case 'extend':
      return { ...pattern, input: rewrite(pattern.input), expression: inExists(pattern.expression) };
    case 'orderBy': {
      const keys = pattern.keys.map((key) => ({ ...key, expression: inExists(key.expression) }));
      return { ...pattern, input: rewrite(pattern.input), keys };
    }
    case 'group': {
      const aggregates = pattern.aggregates.map((aggregate) => ({
        ...aggregate,
        argument: aggregate.argument && inExists(aggregate.argument),
      }));
      return { ...pattern, input: rewrite(pattern.input), aggregates };
    }
    case 'graph':
    case 'project':
    case 'distinct':
    case 'reduced':
    case 'slice': {
      const input = rewrite(pattern.input);
      return input === pattern.input ? pattern : { ...pattern, input };
    }
    default:
      return pattern satisfies never;
  }
}

/** Rebuilds a pattern from the leaves up. */
export function rewritePattern(pattern: Pattern, rewrite: Rewrite): Pattern {
  return rewrite(mapChildren(pattern, (child) => rewritePattern(child, rewrite)));
}

export function childrenOf(pattern: Pattern): Pattern[] {
  const children: Pattern[] = [];
  mapChildren(pattern, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

/** The pattern and everything in it, the bodies of services and the children of custom operators included. */
export function subpatterns(pattern: Pattern): Pattern[] {
  const found = [pattern];
  for (const next of found) {
    if (next.kind === 'service') found.push(next.input);
    else if (next.kind === 'custom') found.push(...(next.operator.children ?? []));
    else for (const child of childrenOf(next)) found.push(child);
  }
  return found;
}

/** The children that every solution of the pattern extends. */
export function requiredParts(pattern: Pattern): readonly Pattern[] {
  switch (pattern.kind) {
    case 'join':
      return pattern.inputs;
    case 'leftJoin':
    case 'minus':
      return [pattern.left];
    case 'filter':
    case 'extend':
      return [pattern.input];
    default:
      return [];
  }
}
