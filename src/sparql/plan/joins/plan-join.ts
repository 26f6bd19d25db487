/** Plans a join: takes it apart, orders the parts, and puts each filter at the first place that can decide it. */
import type { Pattern } from '../../algebra/algebra.js';
import { alwaysBound } from '../../algebra/variables.js';
import { FILTER_SELECTIVITY, hashJoinCost } from '../estimates/costs.js';
import { distinctValues, type Flow } from '../flow.js';
import { applyFilters, splitFilters } from '../patterns/plan-expressions.js';
import { withGraphBound } from '../patterns/plan-graph-variable.js';
import { planOnFlow } from '../patterns/plan-on-flow.js';
import { planTriple, type TripleOperand } from '../patterns/plan-triple.js';
import { variablesOfMatch } from '../plan.js';
import type { PendingFilter, Planning, Scope } from '../scope.js';
import { isCostly, leadToCheck, MOST_LOOKUPS_AWAITED } from './costly-filters.js';
import { withHashJoin } from './hash-join-step.js';
import { joinOperands, type Operand, variablesOf } from './join-operands.js';
import { type JoinCandidate, orderJoin } from './join-order.js';
import { mayRunOn, parametersOf, takesRows, unmetNeeds } from './sideways.js';

interface Candidate extends JoinCandidate {
  readonly operand: Operand;
}

export async function planJoin(
  planning: Planning,
  input: Flow,
  pattern: Pattern,
  scope: Scope,
  filters: readonly PendingFilter[],
): Promise<Flow> {
  const operands = await joinOperands(planning, input, pattern, scope, filters);
  const order = operands.length > 1 ? await orderOperands(planning, input, operands, scope, filters) : operands;

  // The condition of an OPTIONAL may need nothing but the rows so far.
  const early = input.isUnit ? [] : splitFilters(filters, input, []).ready;
  let flow = await applyFilters(planning, input, early);
  let pending = filters.filter((filter) => !early.includes(filter));
  for (const [index, operand] of order.entries()) {
    await planning.context.deadline.pause();
    const next = order.at(index + 1);
    const bound = 'match' in operand ? variablesOfMatch(operand.match) : alwaysBound(operand.pattern);
    const { ready: decidable, waiting } = next ? splitFilters(pending, flow, bound) : { ready: pending, waiting: [] };
    const costly = decidable.filter((filter) => isCostly(planning, filter));
    const postponed = costly.length > 0 && isCheckedSoon(flow, order, index) ? costly : [];
    const ready = decidable.filter((filter) => !postponed.includes(filter));
    pending = [...waiting, ...postponed];
    // What comes next reads neighbouring leaves if the rows are in the order of its variable, be it a join or a filter.
    const wanted = next ? variablesOf(next) : ready.flatMap(({ variables }) => variables);
    flow =
      'match' in operand
        ? await applyFilters(planning, planTriple(flow, operand, wanted), ready)
        : await planPattern(planning, flow, operand.pattern, scope, ready);
  }
  return applyFilters(planning, flow, pending);
}

/** Whether a few cheap look-ups after the operand at `index` may drop some of its rows. */
function isCheckedSoon(flow: Flow, order: readonly Operand[], index: number): boolean {
  const operand = order[index];
  // Any other pattern may have an earlier place for a filter within it.
  if (!('match' in operand) && operand.pattern.kind !== 'custom') return false;
  const lookups: TripleOperand[] = [];
  for (const later of order.slice(index + 1, index + 1 + MOST_LOOKUPS_AWAITED)) {
    if (!('match' in later)) break;
    lookups.push(later);
  }
  return leadToCheck(lookups, (name) => flow.possible.has(name) || variablesOf(operand).includes(name));
}

async function orderOperands(
  planning: Planning,
  flow: Flow,
  operands: readonly Operand[],
  scope: Scope,
  filters: readonly PendingFilter[],
): Promise<Operand[]> {
  const candidates: Candidate[] = [];
  for (const operand of operands) {
    await planning.context.deadline.pause();
    const candidate = await candidateOf(planning, flow, operand, scope);
    const decidesAlone = ({ variables }: PendingFilter) =>
      variables.every((name) => candidate.variables.includes(name));
    const kept = FILTER_SELECTIVITY ** filters.filter(decidesAlone).length;
    candidates.push(kept === 1 ? candidate : { ...candidate, rows: candidate.rows * kept });
  }
  return (await orderJoin(flow, candidates, planning.context.deadline)).map(({ operand }) => operand);
}

async function candidateOf(planning: Planning, flow: Flow, operand: Operand, scope: Scope): Promise<Candidate> {
  const variables = variablesOf(operand);
  if ('match' in operand) {
    const { rows, distinct } = operand.estimate;
    return { operand, variables, rows, distinct, needs: [], aloneCost: rows, canSeek: true, isOrdered: false };
  }
  const { pattern } = operand;
  const alone = await planning.alone(pattern, scope);
  // That is the plan for one choice of the parameters.
  const parameters = parametersOf(pattern, scope).filter(
    (name) => scope.parameters.includes(name) && variables.includes(name),
  );
  const runs = Math.max(1, ...parameters.map((name) => distinctValues(flow, name)));
  const distinct = { get: (name: string) => (parameters.includes(name) ? runs : alone.distinct.get(name)) };
  const { isOrdered } = alone;
  const canSeek = pattern.kind === 'custom' ? Boolean(pattern.operator.accepts?.length) : takesRows(pattern);
  return {
    operand,
    variables,
    rows: alone.rows * runs,
    distinct,
    needs: unmetNeeds(pattern),
    aloneCost: alone.cost * runs,
    canSeek,
    isOrdered,
  };
}

/** On top of the flow where that is allowed and cheaper, and otherwise by itself. */
async function planPattern(
  planning: Planning,
  flow: Flow,
  pattern: Pattern,
  scope: Scope,
  filters: readonly PendingFilter[],
): Promise<Flow> {
  const onFlow = mayRunOn(flow, pattern, scope) ? await planOnFlow(planning, flow, pattern, scope, filters) : undefined;
  if (onFlow && (flow.isUnit || unmetNeeds(pattern).length > 0)) return onFlow;
  if (onFlow && onFlow.cost - flow.cost <= hashJoinCost(flow.rows, 0, 0)) return onFlow;

  const parameters = parametersOf(pattern, scope);
  const left = parameters.length > 0 ? await withGraphBound(planning, flow, scope) : flow;
  const hashed = withHashJoin(left, await planning.alone(pattern, scope), parameters);
  // The filters can only add to its cost, and planning an EXISTS among them a second time would too.
  if (onFlow && onFlow.cost <= hashed.cost) return onFlow;
  const byItself = await applyFilters(planning, hashed, filters);
  return onFlow && onFlow.cost <= byItself.cost ? onFlow : byItself;
}
