/** Which variables a pattern binds or reads. */
import type { Expression, Pattern, PatternTerm, TriplePattern } from './algebra.js';
import { childrenOf, expressionsOf, subexpressions } from './traverse.js';

/** A name that no query can write and that `SELECT *` leaves out. The label must be unique in its query. */
export function hiddenVariable(label: string): string {
  return `_:${label}`;
}

export function isHiddenVariable(name: string): boolean {
  return name.startsWith('_:');
}

export function variablesAmong(terms: readonly PatternTerm[]): string[] {
  return unique(terms.filter((term) => term.termType === 'Variable').map((term) => term.value));
}

export function termsOfTriple({ subject, predicate, object }: TriplePattern): PatternTerm[] {
  return [subject, predicate, object];
}

/** The variables that a solution may bind (§18.2.1), in written order, hidden ones included. */
export const inScopeVariables = rememberByPattern((pattern): readonly string[] => {
  switch (pattern.kind) {
    case 'bgp':
      return variablesAmong(pattern.triples.flatMap(termsOfTriple));
    case 'path':
      return variablesAmong([pattern.subject, pattern.object]);
    case 'join':
    case 'union':
      return unique(pattern.inputs.flatMap(inScopeVariables));
    case 'leftJoin':
      return unique([...inScopeVariables(pattern.left), ...inScopeVariables(pattern.right)]);
    case 'minus':
      return inScopeVariables(pattern.left);
    case 'extend':
      return unique([...inScopeVariables(pattern.input), pattern.variable]);
    case 'graph':
      return unique([...variablesAmong([pattern.name]), ...inScopeVariables(pattern.input)]);
    case 'values':
      return pattern.variables;
    case 'group':
      return unique([...pattern.keys, ...pattern.aggregates.map((aggregate) => aggregate.variable)]);
    case 'project':
      return pattern.variables === '*' ? visibleVariables(pattern.input) : pattern.variables;
    case 'custom':
      return pattern.operator.variables;
    case 'service':
      return visibleVariables(pattern.input);
    case 'filter':
    case 'orderBy':
    case 'distinct':
    case 'reduced':
    case 'slice':
      return inScopeVariables(pattern.input);
    default:
      return pattern satisfies never;
  }
});

/** What `SELECT *` shows. */
export function visibleVariables(pattern: Pattern): string[] {
  return inScopeVariables(pattern).filter((name) => !isHiddenVariable(name));
}

/** The variables that every solution binds. */
export const alwaysBound = rememberByPattern((pattern): readonly string[] => {
  switch (pattern.kind) {
    case 'bgp':
    case 'path':
      return inScopeVariables(pattern);
    case 'join':
      return unique(pattern.inputs.flatMap(alwaysBound));
    case 'union':
      return inScopeVariables(pattern).filter((name) =>
        pattern.inputs.every((input) => alwaysBound(input).includes(name)),
      );
    case 'leftJoin': // the right side may find no match
    case 'minus':
      return alwaysBound(pattern.left);
    case 'extend': {
      const bound = alwaysBound(pattern.input);
      const { expression } = pattern;
      const cannotFail =
        expression.kind === 'constant' || (expression.kind === 'variable' && bound.includes(expression.name));
      return cannotFail ? [...bound, pattern.variable] : bound;
    }
    case 'graph':
      return unique([...variablesAmong([pattern.name]), ...alwaysBound(pattern.input)]);
    case 'values':
      return pattern.variables.filter((_, column) => pattern.rows.every((row) => row[column] !== undefined));
    case 'service': // we cannot vouch for another endpoint
      return [];
    case 'custom':
      return pattern.operator.alwaysBound;
    case 'group':
    case 'project':
      return alwaysBound(pattern.input).filter((name) => inScopeVariables(pattern).includes(name));
    case 'filter':
    case 'orderBy':
    case 'distinct':
    case 'reduced':
    case 'slice':
      return alwaysBound(pattern.input);
    default:
      return pattern satisfies never;
  }
});

/** The variables whose value outside could matter inside: all that occur, except those private to a sub-select. */
export const mentionedVariables = rememberByPattern((pattern): readonly string[] => {
  if (pattern.kind === 'project' && pattern.variables !== '*') return pattern.variables;
  return unique([
    ...inScopeVariables(pattern),
    ...childrenOf(pattern).flatMap(mentionedVariables),
    ...expressionsOf(pattern).flatMap(expressionVariables),
    ...(pattern.kind === 'service' ? variablesAmong([pattern.name]) : []),
  ]);
});

export function expressionVariables(expression: Expression): string[] {
  return unique(
    subexpressions(expression).flatMap((node) => {
      if (node.kind === 'exists') return mentionedVariables(node.pattern);
      return node.kind === 'variable' ? [node.name] : [];
    }),
  );
}

export function unique(names: readonly string[]): string[] {
  return [...new Set(names)];
}

/** The planner asks about every level of a pattern, which would otherwise take quadratic time in its depth. */
function rememberByPattern(compute: (pattern: Pattern) => readonly string[]): (pattern: Pattern) => readonly string[] {
  const known = new WeakMap<Pattern, readonly string[]>();
  return (pattern) => {
    const names = known.get(pattern) ?? compute(pattern);
    known.set(pattern, names);
    return names;
  };
}
