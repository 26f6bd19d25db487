/** Plans a join: takes it apart, orders the parts, and puts each filter at the first place that can decide it. */
import type { Pattern } from '../algebra/algebra.js';
import { alwaysBound, inScopeVariables, termsOfTriple } from '../algebra/variables.js';
import { isCostly, leadToCheck, MOST_LOOKUPS_AWAITED } from './costly-filters.js';
import { FILTER_SELECTIVITY, hashJoinCost } from './costs.js';
import { acceptedValues } from './filter-values.js';
import type { Flow } from './flow.js';
import { withHashJoin } from './hash-join-step.js';
import { type JoinCandidate, orderJoin } from './join-order.js';
import { sourcesOfFewValues, withKnownValues } from './known-values.js';
import { variablesOfMatch } from './plan.js';
import { applyFilters, splitFilters } from './plan-expressions.js';
import { graphsNamed } from './plan-graph.js';
import { withGraphBound } from './plan-graph-variable.js';
import { planOnFlow } from './plan-operators.js';
import { planTriple, type TripleOperand, tripleOperand } from './plan-triple.js';
import type { PendingFilter, Planning, Scope } from './scope.js';
import { mayRunOn, parametersOf, takesRows, unmetNeeds } from './sideways.js';

type Operand = TripleOperand | { readonly pattern: Pattern };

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
  const operands = await withBetterEstimates(planning, await operandsOf(planning, pattern, scope));
  operands.push(...valuesOfFilters(filters, operands, input));
  const order = operands.length > 1 ? await orderOperands(planning, input, operands, scope, filters) : operands;

  let flow = input;
  let pending = filters;
  for (const [index, operand] of order.entries()) {
    await planning.context.deadline.pause();
    const next = order.at(index + 1);
    const bound = 'match' in operand ? variablesOfMatch(operand.match) : alwaysBound(operand.pattern);
    const { ready: decidable, waiting } = next ? splitFilters(pending, flow, bound) : { ready: pending, waiting: [] };
    const costly = decidable.filter((filter) => isCostly(planning, filter));
    const postponed = costly.length > 0 && isCheckedSoon(flow, order, index) ? costly : [];
    const ready = decidable.filter((filter) => !postponed.includes(filter));
    pending = [...waiting, ...postponed];
    flow =
      'match' in operand
        ? await applyFilters(planning, planTriple(flow, operand, next ? variablesOf(next) : []), ready)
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

async function operandsOf(
  planning: Planning,
  pattern: Pattern,
  scope: Scope,
  operands: Operand[] = [],
): Promise<Operand[]> {
  const isPlainGraph = pattern.kind === 'graph' && pattern.input.kind === 'bgp' && pattern.input.triples.length > 0;
  if (isPlainGraph) {
    await operandsOf(
      planning,
      pattern.input,
      { ...scope, graphs: await graphsNamed(planning, pattern.name) },
      operands,
    );
  } else if (pattern.kind === 'join') {
    for (const input of pattern.inputs) await operandsOf(planning, input, scope, operands);
  } else if (pattern.kind === 'bgp') {
    // One visit to the dictionary for all constants is quicker than one for each.
    await planning.context.terms.idsOf(
      pattern.triples.flatMap(termsOfTriple).filter((term) => term.termType !== 'Variable'),
    );
    for (const triple of pattern.triples) {
      await planning.context.deadline.pause();
      operands.push(await tripleOperand(planning, triple, scope.graphs));
    }
  } else {
    operands.push({ pattern });
  }
  return operands;
}

async function withBetterEstimates({ context }: Planning, operands: Operand[]): Promise<Operand[]> {
  // Of two operands the small one goes first, whatever it leads to.
  if (operands.length <= 2) return operands;
  const sources = sourcesOfFewValues(operands.filter((operand) => 'match' in operand));
  if (sources.size === 0) return operands;
  const improved: Operand[] = [];
  for (const operand of operands) {
    improved.push('match' in operand ? await withKnownValues(context.snapshot.quads, operand, sources) : operand);
    await context.deadline.pause();
  }
  return improved;
}

/** Only for variables that these triple patterns bind. The filters stay, since they cost little on what is left. */
function valuesOfFilters(filters: readonly PendingFilter[], operands: readonly Operand[], input: Flow): Operand[] {
  if (filters.length === 0) return [];
  const variables = operands
    .flatMap((operand) => ('match' in operand ? variablesOfMatch(operand.match) : []))
    .filter((name) => !input.possible.has(name));
  return filters.flatMap(({ condition }) => acceptedValues(condition, variables) ?? []).map((pattern) => ({ pattern }));
}

function variablesOf(operand: Operand): readonly string[] {
  return 'match' in operand ? variablesOfMatch(operand.match) : inScopeVariables(operand.pattern);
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
    const candidate = await candidateOf(planning, operand, scope);
    const decidesAlone = ({ variables }: PendingFilter) =>
      variables.every((name) => candidate.variables.includes(name));
    const kept = FILTER_SELECTIVITY ** filters.filter(decidesAlone).length;
    candidates.push(kept === 1 ? candidate : { ...candidate, rows: candidate.rows * kept });
  }
  return (await orderJoin(flow, candidates, planning.context.deadline)).map(({ operand }) => operand);
}

async function candidateOf(planning: Planning, operand: Operand, scope: Scope): Promise<Candidate> {
  const variables = variablesOf(operand);
  if ('match' in operand) {
    const { rows, distinct } = operand.estimate;
    return { operand, variables, rows, distinct, needs: [], aloneCost: rows, canSeek: true };
  }
  const { pattern } = operand;
  const { rows, distinct, cost } = await planning.alone(pattern, scope);
  const canSeek = pattern.kind === 'custom' ? Boolean(pattern.operator.accepts?.length) : takesRows(pattern);
  return { operand, variables, rows, distinct, needs: unmetNeeds(pattern), aloneCost: cost, canSeek };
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
