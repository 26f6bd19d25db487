import { expandPaths } from '../../algebra/paths.js';
import type { CustomOperator } from '../../extension.js';
import { hashJoinCost } from '../estimates/costs.js';
import { type Flow, joinedEstimate, withStep } from '../flow.js';
import type { Plan } from '../plan.js';
import type { Planning, Scope } from '../scope.js';
import { withGraphBound } from './plan-graph-variable.js';

/** Joins the flow with an extension's operator, which is told the values that it needs or can use. */
export async function planCustom(
  planning: Planning,
  input: Flow,
  operator: CustomOperator,
  scope: Scope,
): Promise<Flow> {
  const flow = operator.readsActiveGraph ? await withGraphBound(planning, input, scope) : input;
  const graphs = operator.readsActiveGraph ? scope.graphs : planning.dataset.defaultGraphs;
  const needs = operator.needs ?? [];
  const given = [
    ...needs.filter((name) => flow.possible.has(name)),
    ...(operator.accepts ?? []).filter((name) => flow.certain.has(name)),
  ];

  const children: Plan[] = [];
  let childCost = 0;
  for (const child of operator.children ?? []) {
    const planned = await planning.alone(
      expandPaths(child, () => planning.variable('path')),
      { graphs, parameters: [] },
    );
    children.push(planned.steps);
    childCost += planned.cost;
  }

  const rows = await operator.estimateRows(planning.context);
  const own = operator.variables.filter((name) => !needs.includes(name));
  const estimate = joinedEstimate(flow, { rows, distinct: new Map() }, own);
  const ownRows = given.length > 0 ? estimate.rows : rows * (flow.isRepeated ? Math.max(1, flow.rows) : 1);
  const shared = operator.variables.filter((name) => flow.possible.has(name));
  const joined = withStep(
    flow,
    { kind: 'custom', operator, children, graphs, given, shared },
    {
      rows: estimate.rows,
      distinct: estimate.distinct,
      cost: childCost + ownRows + hashJoinCost(ownRows, flow.rows, estimate.rows),
      binds: operator.alwaysBound,
      mayBind: operator.variables,
    },
  );
  return { ...joined, isOrdered: true };
}
