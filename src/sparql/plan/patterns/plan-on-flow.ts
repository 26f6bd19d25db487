/** Plans the operators that work a row at a time, on top of the rows found so far. */
import type { Pattern, PatternOf } from '../../algebra/algebra.js';
import { alwaysBound, inScopeVariables, mentionedVariables } from '../../algebra/variables.js';
import { bodyOf, type Flow, withStep } from '../flow.js';
import { joinEquating } from '../joins/equated-variables.js';
import { withHashJoin } from '../joins/hash-join-step.js';
import { parametersOf } from '../joins/sideways.js';
import type { PendingFilter, Planning, Scope } from '../scope.js';
import { planClosure } from './plan-closure.js';
import { planCustom } from './plan-custom.js';
import { applyBinding, applyFilters, pendingFilters, splitFilters, withExistsStep } from './plan-expressions.js';
import { withGraphBound } from './plan-graph-variable.js';
import { planGraph } from './plan-graph.js';
import { withUnion } from './plan-union.js';

/** Filter(filters, Join(flow, pattern)), for a pattern that `mayRunOn` the flow. */
export async function planOnFlow(
  planning: Planning,
  flow: Flow,
  pattern: Pattern,
  scope: Scope,
  filters: readonly PendingFilter[],
): Promise<Flow> {
  /** Plans the operator's input with the filters that it can decide, then the operator, then the other filters. */
  const onTopOf = async (input: Pattern, addOperator: (below: Flow) => Promise<Flow>) => {
    const { ready, waiting } = splitFilters(filters, flow, alwaysBound(input));
    const below = await planning.join(flow, input, scope, ready);
    return applyFilters(planning, await addOperator(below), waiting);
  };

  switch (pattern.kind) {
    case 'filter': {
      const own = pendingFilters(planning, pattern.condition, flow, pattern.input, scope);
      return joinEquating(planning, flow, pattern.input, scope, [...own, ...filters]);
    }
    case 'extend': {
      const cannotFail = alwaysBound(pattern).includes(pattern.variable);
      return onTopOf(pattern.input, (below) => applyBinding(planning, below, pattern, scope, cannotFail));
    }
    case 'leftJoin':
      return onTopOf(pattern.left, (below) => planOptional(planning, below, pattern, scope));
    case 'minus':
      return onTopOf(pattern.left, (below) => planMinus(planning, below, pattern, scope));
    case 'union':
      return withUnion(
        planning,
        flow,
        scope,
        pattern.inputs.map((input) => (start) => planning.join(start, input, scope, filters)),
      );
    case 'graph':
      return planGraph(planning, flow, pattern, scope, filters);
    case 'custom':
      return applyFilters(planning, await planCustom(planning, flow, pattern.operator, scope), filters);
    case 'path':
      return applyFilters(planning, await planClosure(planning, flow, pattern, scope), filters);
    case 'service':
      throw new Error('an extension has taken a SERVICE as a child without passing it through `rewriteBody`');
    default:
      return planning.join(flow, pattern, scope, filters);
  }
}

async function planOptional(
  planning: Planning,
  left: Flow,
  { right, condition }: PatternOf<'leftJoin'>,
  scope: Scope,
): Promise<Flow> {
  const flow = await withGraphBound(planning, left, scope);
  const filters = condition ? pendingFilters(planning, condition, flow, right, scope) : [];
  const body = await joinEquating(planning, bodyOf(flow), right, scope, filters);
  return withStep(
    flow,
    { kind: 'optional', body: body.steps, rowVariable: planning.variable('row'), keepsOrder: flow.isOrdered },
    { rows: Math.max(flow.rows, body.rows), cost: flow.rows + body.cost, mayBind: body.possible },
  );
}

async function planMinus(
  planning: Planning,
  flow: Flow,
  { left, right }: PatternOf<'minus'>,
  scope: Scope,
): Promise<Flow> {
  const shared = inScopeVariables(right).filter((name) => inScopeVariables(left).includes(name));
  if (shared.length === 0) return flow;

  const alwaysOverlaps = shared.some((name) => alwaysBound(left).includes(name) && alwaysBound(right).includes(name));
  const planBody = async (start: Flow) =>
    alwaysOverlaps
      ? planning.join(start, right, scope)
      : withHashJoin(start, await planning.alone(right, scope), parametersOf(right, scope), shared);
  const variables = mentionedVariables(right).filter(
    (name) => shared.includes(name) || scope.parameters.includes(name),
  );
  return withExistsStep(planning, flow, scope, { variables, planBody, outcome: { keep: false, isMinus: true } });
}
