import { hashJoinCost } from '../estimates/costs.js';
import { distinctValues, type Flow, joinedEstimate, withStep } from '../flow.js';

/** Joins a flow with one that runs by itself. `overlap` is MINUS's further condition. */
export function withHashJoin(
  flow: Flow,
  right: Flow,
  parameters: readonly string[],
  overlap?: readonly string[],
): Flow {
  if (flow.isUnit && !overlap) return continueWith(flow, right);

  const variables = [...right.possible];
  const shared = variables.filter((name) => flow.possible.has(name));
  const runs = Math.min(
    flow.rows,
    parameters.reduce((product, name) => product * distinctValues(flow, name), 1),
  );
  const estimate = joinedEstimate(flow, { ...right, rows: right.rows * Math.max(1, runs) }, variables);
  // In a repeated flow the table must be the right side, which is then built only once.
  const buildsInput = flow.rows < right.rows && !flow.isRepeated && !flow.isOrdered && parameters.length === 0;
  const [probeRows, buildRows] = buildsInput ? [right.rows, flow.rows] : [flow.rows, right.rows];

  return withStep(
    flow,
    { kind: 'hashJoin', right: right.steps, shared, parameters, buildsInput, overlap },
    {
      ...estimate,
      cost: Math.max(1, runs) * right.cost + hashJoinCost(probeRows, buildRows, estimate.rows),
      binds: right.certain,
      mayBind: right.possible,
    },
  );
}

/** Joining with the one empty solution is no work. If that held parameters, they are set aside and put back. */
function continueWith(unit: Flow, right: Flow): Flow {
  const variables = [...unit.possible];
  const before = variables.length > 0 ? withStep(unit, { kind: 'project', variables: [] }).steps : unit.steps;
  const flow = { ...right, steps: [...before, ...right.steps], isUnit: false };
  if (variables.length === 0) return flow;
  return withStep(flow, { kind: 'parameters', variables }, { binds: unit.certain, mayBind: variables });
}
