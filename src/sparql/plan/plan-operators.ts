/** Plans the operators that work a row at a time, on top of the rows found so far. */
import type { Pattern, PatternOf } from '../algebra/algebra.js';
import { alwaysBound, inScopeVariables, mentionedVariables } from '../algebra/variables.js';
import { withEquated } from './equated-variables.js';
import { bodyOf, type Flow, withStep } from './flow.js';
import { withHashJoin } from './hash-join-step.js';
import { planClosure } from './plan-closure.js';
import { planCustom } from './plan-custom.js';
import { applyBinding, applyFilters, pendingFilters, splitFilters, withExistsStep } from './plan-expressions.js';
import { planGraph } from './plan-graph.js';
import { withGraphBound } from './plan-graph-variable.js';
import type { PendingFilter, Planning, Scope } from './scope.js';
import { parametersOf } from './sideways.js';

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
      for (const filter of own) {
        const equated = withEquated(pattern.input, filter.condition, flow);
        if (equated)
          return planning.join(flow, equated, scope, [...own.filter((other) => other !== filter), ...filters]);
      }
      return planning.join(flow, pattern.input, scope, [...own, ...filters]);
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
      return planUnion(planning, flow, pattern, scope, filters);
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
  const body = await planning.join(bodyOf(flow), right, scope, filters);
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

async function planUnion(
  planning: Planning,
  flow: Flow,
  { inputs }: PatternOf<'union'>,
  scope: Scope,
  filters: readonly PendingFilter[],
): Promise<Flow> {
  const start = { ...bodyOf(flow), isUnit: flow.isUnit, isRepeated: !flow.isUnit };
  const branches: Flow[] = [];
  for (const input of inputs) branches.push(await planning.join(start, input, scope, filters));

  // A graph variable that one branch has bound and another has not would be unknown to what follows.
  const bindsGraph = ({ certain }: Flow) => scope.graphs.kind === 'variable' && certain.has(scope.graphs.variable);
  if (branches.some(bindsGraph)) {
    for (const [index, branch] of branches.entries()) branches[index] = await withGraphBound(planning, branch, scope);
  }

  const total = (measure: (branch: Flow) => number) => branches.reduce((sum, branch) => sum + measure(branch), 0);
  return withStep(
    flow,
    { kind: 'union', branches: branches.map((branch) => branch.steps) },
    {
      rows: total((branch) => branch.rows),
      cost: total((branch) => branch.cost),
      binds: [...branches[0].certain].filter((name) => branches.every((branch) => branch.certain.has(name))),
      mayBind: branches.flatMap((branch) => [...branch.possible]),
    },
  );
}
