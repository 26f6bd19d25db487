import { bodyOf, type Flow, withStep } from '../flow.js';
import type { Planning, Scope } from '../scope.js';
import { withGraphBound } from './plan-graph-variable.js';

/** Runs every branch on the flow's rows. Each is planned by extending the start that it is given. */
export async function withUnion(
  planning: Planning,
  flow: Flow,
  scope: Scope,
  planners: readonly ((start: Flow) => Promise<Flow>)[],
): Promise<Flow> {
  const start = { ...bodyOf(flow), isUnit: flow.isUnit, isRepeated: !flow.isUnit };
  const branches: Flow[] = [];
  for (const planBranch of planners) branches.push(await planBranch(start));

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
