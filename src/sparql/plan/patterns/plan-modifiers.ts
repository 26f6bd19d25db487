/** Plans what needs all of its input to itself: VALUES, grouping and the solution modifiers. */
import type { Pattern, PatternOf } from '../../algebra/algebra.js';
import { alwaysBound, inScopeVariables, visibleVariables } from '../../algebra/variables.js';
import { EXPRESSION_COST } from '../estimates/costs.js';
import { distinctValues, type Flow, narrowedTo, UNIT_FLOW, withStep } from '../flow.js';
import { startOf } from '../joins/sideways.js';
import type { Planning, Scope } from '../scope.js';
import { liftExists } from './plan-expressions.js';
import { tallyOf } from './plan-tally.js';
import { type Demand, isSortedBySearch, planTopK, withLikelyRows } from './plan-top-k.js';

/** Undefined for any other kind of pattern. Only the first `limit` rows are needed. */
export async function planModifier(
  planning: Planning,
  pattern: Pattern,
  scope: Scope,
  limit: number,
): Promise<Flow | undefined> {
  switch (pattern.kind) {
    case 'values':
      return planValues(planning, pattern);
    case 'group':
      return planGroup(planning, pattern, scope);
    case 'orderBy':
      return planOrderBy(planning, pattern, scope, { limit });
    case 'project':
      return planProject(pattern, scope, async (inner) =>
        withLikelyRows(await planning.alone(pattern.input, inner, limit), limit),
      );
    case 'distinct': {
      const variables = inScopeVariables(pattern);
      const flow = await planBeforeDistinct(planning, pattern.input, scope, { limit, distinctOn: variables });
      return withStep(flow, { kind: 'distinct', variables }, { rows: combinations(flow, variables) });
    }
    case 'reduced':
      return planning.alone(pattern.input, scope, limit);
    case 'slice': {
      const flow = await planning.alone(pattern.input, scope, pattern.offset + pattern.limit);
      const step = { kind: 'slice', offset: pattern.offset, limit: pattern.limit } as const;
      return withStep(flow, step, { rows: Math.min(flow.rows, pattern.limit), cost: 0 });
    }
    default:
      return undefined;
  }
}

async function planProject(
  pattern: PatternOf<'project'>,
  scope: Scope,
  planInput: (inner: Scope) => Promise<Flow>,
): Promise<Flow> {
  const variables = inScopeVariables(pattern);
  const flow = await planInput({ ...scope, parameters: scope.parameters.filter((name) => variables.includes(name)) });
  return narrowedTo(withStep(flow, { kind: 'project', variables }, { cost: 0 }), variables);
}

function planBeforeDistinct(planning: Planning, pattern: Pattern, scope: Scope, demand: Demand): Promise<Flow> {
  if (pattern.kind !== 'project' || pattern.input.kind !== 'orderBy') return planning.alone(pattern, scope);
  const { input } = pattern;
  return planProject(pattern, scope, (inner) => planOrderBy(planning, input, inner, demand));
}

async function planValues({ context }: Planning, pattern: PatternOf<'values'>): Promise<Flow> {
  const columns = new Map<string, Uint32Array>();
  for (const [index, variable] of pattern.variables.entries()) {
    columns.set(variable, await context.terms.idsOf(pattern.rows.map((row) => row[index])));
  }
  const size = pattern.rows.length;
  const effect = { rows: size, cost: size, binds: alwaysBound(pattern), mayBind: pattern.variables };
  const step = { kind: 'values', batch: { size, columns }, unansweredSearch: pattern.unansweredSearch } as const;
  return { ...withStep(UNIT_FLOW, step, effect), isOrdered: size > 1 };
}

async function planGroup(planning: Planning, pattern: PatternOf<'group'>, scope: Scope): Promise<Flow> {
  let flow = await planning.join(startOf(pattern, scope), pattern.input, scope);
  const aggregates = [];
  for (const aggregate of pattern.aggregates) {
    const lifted = aggregate.argument && (await liftExists(planning, flow, aggregate.argument, scope));
    flow = lifted?.flow ?? flow;
    aggregates.push({ ...aggregate, argument: lifted?.expression });
  }
  const { keys } = pattern;
  const variables = inScopeVariables(pattern);
  const step = { kind: 'group', keys, aggregates, visible: visibleVariables(pattern.input) } as const;
  const rows = keys.length === 0 ? 1 : combinations(flow, keys);
  const tally = tallyOf(pattern, flow.steps, planning.context.snapshot.quads);
  if (tally) return withStep(UNIT_FLOW, tally, { rows, cost: rows, binds: variables });
  return { ...narrowedTo(withStep(flow, step, { rows, mayBind: variables }), variables), isOrdered: false };
}

async function planOrderBy(
  planning: Planning,
  pattern: PatternOf<'orderBy'>,
  scope: Scope,
  demand: Demand,
): Promise<Flow> {
  const whole = await planning.join(startOf(pattern, scope), pattern.input, scope);
  let flow = await planTopK(planning, pattern, scope, whole, demand);
  if (flow !== whole && isSortedBySearch(flow)) return flow;
  const limit = demand.distinctOn ? Infinity : demand.limit;
  const keys = [];
  for (const key of pattern.keys) {
    const lifted = await liftExists(planning, flow, key.expression, scope);
    flow = lifted.flow;
    keys.push({ ...key, expression: lifted.expression });
  }
  const effect = { rows: Math.min(flow.rows, limit), cost: flow.rows * EXPRESSION_COST };
  return { ...withStep(flow, { kind: 'orderBy', keys, limit }, effect), isOrdered: true };
}

function combinations(flow: Flow, variables: readonly string[]): number {
  return Math.min(
    flow.rows,
    variables.reduce((product, name) => product * distinctValues(flow, name), 1),
  );
}
