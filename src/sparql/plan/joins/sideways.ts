/** When the rows found so far may be passed into a pattern, although SPARQL evaluates each pattern by itself. */
import type { Pattern } from '../../algebra/algebra.js';
import { childrenOf } from '../../algebra/traverse.js';
import {
  alwaysBound,
  expressionVariables,
  inScopeVariables,
  mentionedVariables,
  unique,
} from '../../algebra/variables.js';
import { type Flow, UNIT_FLOW, withStep } from '../flow.js';
import type { Scope } from '../scope.js';

/** The variables that a pattern's own operator reads, and the part of it that gives them their values. */
function readsOf(pattern: Pattern): { reads: readonly string[]; from: Pattern } | undefined {
  switch (pattern.kind) {
    case 'filter':
      return { reads: expressionVariables(pattern.condition), from: pattern.input };
    case 'extend':
      return { reads: expressionVariables(pattern.expression), from: pattern.input };
    case 'leftJoin': {
      const inCondition = pattern.condition ? expressionVariables(pattern.condition) : [];
      return { reads: [...inScopeVariables(pattern.right), ...inCondition], from: pattern.left };
    }
    case 'minus':
      return { reads: inScopeVariables(pattern.right), from: pattern.left };
    default:
      return undefined;
  }
}

/** Whether the pattern's top operator works a row at a time, so that it can run on top of other rows at all. */
export function takesRows(pattern: Pattern): boolean {
  switch (pattern.kind) {
    case 'values':
    case 'group':
    case 'orderBy':
    case 'project':
    case 'distinct':
    case 'reduced':
    case 'slice':
      return false;
    default:
      return true;
  }
}

/** It may if its top operator would see the same either way: whatever it reads of the flow, it always binds itself. */
export function mayRunOn(flow: Flow, pattern: Pattern, scope: Scope): boolean {
  const operator = readsOf(pattern);
  if (!operator) return takesRows(pattern);
  const own = alwaysBound(operator.from);
  return operator.reads.every(
    (name) => !flow.possible.has(name) || own.includes(name) || scope.parameters.includes(name),
  );
}

/** The variables that a pattern cannot run without and does not bind itself. */
export function unmetNeeds(pattern: Pattern): string[] {
  if (pattern.kind === 'custom') return [...(pattern.operator.needs ?? [])];
  if (!takesRows(pattern)) return [];
  const children = childrenOf(pattern).map((child) => ({ child, needs: unmetNeeds(child) }));
  const needed = unique(children.flatMap(({ needs }) => needs));
  if (pattern.kind === 'union') return needed;
  return needed.filter(
    (name) => !children.some(({ child, needs }) => !needs.includes(name) && inScopeVariables(child).includes(name)),
  );
}

/** The variables on whose values a pattern depends even when it runs by itself. */
export function parametersOf(pattern: Pattern, scope: Scope): string[] {
  const fixed =
    scope.parameters.length === 0 ? [] : mentionedVariables(pattern).filter((name) => scope.parameters.includes(name));
  const isInGraphVariable = scope.graphs.kind === 'variable' && pattern.kind !== 'values';
  return isInGraphVariable ? [...fixed, scope.graphs.variable] : fixed;
}

/** Where the plan of a pattern that runs by itself begins: one row with its parameters. */
export function startOf(pattern: Pattern, scope: Scope): Flow {
  const variables = parametersOf(pattern, scope);
  if (variables.length === 0) return UNIT_FLOW;
  const binds = variables.filter((name) => !scope.parameters.includes(name));
  return { ...withStep(UNIT_FLOW, { kind: 'parameters', variables }, { binds, mayBind: variables }), isUnit: true };
}
