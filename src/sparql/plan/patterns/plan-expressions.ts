/** Plans FILTER and BIND, and the EXISTS within expressions. */
import type { Expression, Pattern } from '../../algebra/algebra.js';
import { rewriteExpression, subexpressions } from '../../algebra/traverse.js';
import { expressionVariables, inScopeVariables, mentionedVariables } from '../../algebra/variables.js';
import { isDeterministic } from '../../functions/compile-expression.js';
import { EXPRESSION_COST, FILTER_SELECTIVITY } from '../estimates/costs.js';
import { bodyOf, type Flow, narrowedTo, withStep } from '../flow.js';
import type { Binding, StepOf } from '../plan.js';
import type { PendingFilter, Planning, Scope } from '../scope.js';
import { planExistsBody } from './plan-exists-body.js';
import { graphVariableOf, withGraphBound } from './plan-graph-variable.js';

/** The conjuncts of a condition that stands on the join of `flow` and `pattern`. */
export function pendingFilters(
  planning: Planning,
  condition: Expression,
  flow: Flow,
  pattern: Pattern,
  scope: Scope,
): PendingFilter[] {
  if (condition.kind === 'builtin' && condition.name === '&&') {
    return condition.args.flatMap((conjunct) => pendingFilters(planning, conjunct, flow, pattern, scope));
  }
  const canBeBound = (name: string) => flow.possible.has(name) || inScopeVariables(pattern).includes(name);
  const variables = expressionVariables(condition).filter(canBeBound);
  return [{ condition, variables, scope, isVolatile: !isDeterministic(condition, planning.context.libraryFunctions) }];
}

/** Splits off the filters that can be decided once `bound` is joined to the flow. */
export function splitFilters(
  filters: readonly PendingFilter[],
  flow: Flow,
  bound: readonly string[],
): { ready: PendingFilter[]; waiting: PendingFilter[] } {
  const isReady = ({ variables, isVolatile }: PendingFilter) =>
    !isVolatile && variables.every((name) => flow.certain.has(name) || bound.includes(name));
  return { ready: filters.filter(isReady), waiting: filters.filter((filter) => !isReady(filter)) };
}

export async function applyFilters(planning: Planning, input: Flow, filters: readonly PendingFilter[]): Promise<Flow> {
  if (filters.length === 0) return input;
  const hasExists = ({ condition }: PendingFilter) =>
    Number(subexpressions(condition).some(({ kind }) => kind === 'exists'));
  // The steps are gathered here, since adding one to a flow copies all that it has.
  const steps = [...input.steps];
  let flow: Flow = { ...input, steps: [] };
  for (const { condition, scope } of filters.toSorted((left, right) => hasExists(left) - hasExists(right))) {
    await planning.context.deadline.pause();
    const isNegated = condition.kind === 'builtin' && condition.name === '!';
    const test = isNegated ? condition.args[0] : condition;
    if (test.kind === 'exists') {
      flow = await planExists(planning, flow, test.pattern, scope, { keep: !isNegated });
    } else {
      const lifted = await liftExists(planning, flow, condition, scope);
      const effect = { rows: flow.rows * FILTER_SELECTIVITY, cost: flow.rows * EXPRESSION_COST };
      flow = withStep(lifted.flow, { kind: 'filter', condition: lifted.expression }, effect);
    }
    for (const step of flow.steps) steps.push(step);
    flow = { ...flow, steps: [] };
  }
  return { ...flow, steps };
}

export async function applyBinding(
  planning: Planning,
  input: Flow,
  { variable, expression }: Binding,
  scope: Scope,
  cannotFail: boolean,
): Promise<Flow> {
  const lifted = await liftExists(planning, input, expression, scope);
  // Rows that were passed in from the side may bind the variable already.
  const target = input.possible.has(variable) ? planning.variable('bind') : variable;
  const binding = { variable: target, expression: lifted.expression };
  const effect = { cost: input.rows * EXPRESSION_COST, mayBind: [variable], binds: cannotFail ? [variable] : [] };

  // Neighbouring bindings share a step, since BNODE("label") must give one node throughout a solution.
  const last = lifted.flow.steps.at(-1);
  const earlier = last?.kind === 'extend' ? last.bindings : [];
  const base = earlier.length > 0 ? { ...lifted.flow, steps: lifted.flow.steps.slice(0, -1) } : lifted.flow;
  const flow = withStep(base, { kind: 'extend', bindings: [...earlier, binding] }, effect);
  return target === variable ? flow : withStep(flow, { kind: 'unify', from: target, to: variable });
}

/** Binds each EXISTS of the expression to a variable, and puts that in its place. */
export async function liftExists(
  planning: Planning,
  input: Flow,
  original: Expression,
  scope: Scope,
): Promise<{ flow: Flow; expression: Expression }> {
  const lifted = new Map<string, Pattern>();
  const expression = rewriteExpression(original, (node) => {
    if (node.kind !== 'exists') return node;
    const name = planning.variable('exists');
    lifted.set(name, node.pattern);
    return { kind: 'variable', name };
  });
  let flow = input;
  for (const [variable, pattern] of lifted) flow = await planExists(planning, flow, pattern, scope, { variable });
  return { flow, expression };
}

type Outcome = StepOf<'exists'>['outcome'];

async function planExists(
  planning: Planning,
  input: Flow,
  pattern: Pattern,
  scope: Scope,
  outcome: Outcome,
): Promise<Flow> {
  const parameters = mentionedVariables(pattern).filter((name) => input.possible.has(name));
  const planBody = (start: Flow) => planExistsBody(planning, start, pattern, { graphs: scope.graphs, parameters });
  return withExistsStep(planning, input, scope, { variables: parameters, planBody, outcome });
}

interface ExistsTest {
  /** The variables of the flow that the body gets. */
  readonly variables: readonly string[];
  readonly planBody: (start: Flow) => Promise<Flow>;
  readonly outcome: Outcome;
}

export async function withExistsStep(planning: Planning, input: Flow, scope: Scope, test: ExistsTest): Promise<Flow> {
  const flow = await withGraphBound(planning, input, scope);
  const variables = [...test.variables, ...graphVariableOf(scope)];
  const body = await test.planBody({ ...narrowedTo(bodyOf(flow), variables), isOrdered: false });
  const { outcome } = test;
  const effect = 'keep' in outcome ? { rows: flow.rows / 2 } : { binds: [outcome.variable] };
  const step = { kind: 'exists', body: body.steps, variables, rowVariable: planning.variable('row'), outcome } as const;
  return withStep(flow, step, { ...effect, cost: flow.rows + body.cost });
}
