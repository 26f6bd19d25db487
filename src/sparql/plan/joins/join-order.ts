/** Chooses the order of a join: greedily by cost, from every possible start. */
import type { Deadline } from '../../../base/deadline.js';
import { hashJoinCost, seekCost } from '../estimates/costs.js';
import { distinctValues, type Estimate, type Flow, joinedRows } from '../flow.js';
import { RemainingOperands } from './remaining-operands.js';

/** Trying every start is cubic, so a larger join starts with its cheapest part. */
const MOST_OPERANDS_FOR_EVERY_START = 12;
/** A cheaper join is over before the other starts have been weighed. */
const LEAST_COST_FOR_EVERY_START = 500;

export interface JoinCandidate extends Estimate {
  readonly variables: readonly string[];
  /** Variables that something before it must bind, if anything can. */
  readonly needs: readonly string[];
  /** What it costs to evaluate it by itself. */
  readonly aloneCost: number;
  /** Whether known values of its variables make it cheaper. */
  readonly canSeek: boolean;
  readonly isOrdered: boolean;
}

/** The left side of the join as it grows. Its `distinct` has each variable of the operands that is bound so far. */
interface Prefix extends Estimate {
  rows: number;
  cost: number;
  bindsNothing: boolean;
  readonly distinct: Map<string, number>;
}

export async function orderJoin<Candidate extends JoinCandidate>(
  flow: Flow,
  candidates: readonly Candidate[],
  deadline: Deadline,
): Promise<readonly Candidate[]> {
  const triesEveryStart = candidates.length <= MOST_OPERANDS_FOR_EVERY_START;
  // A user expects the order of a sorted sub-select to survive, so it keeps the first place unless that costs more.
  const [first] = candidates;
  const keepsPlace = triesEveryStart && first.isOrdered && first.needs.length === 0;
  let best = await greedyOrder(flow, candidates, keepsPlace ? first : undefined, deadline);
  if (!triesEveryStart || best.cost < LEAST_COST_FOR_EVERY_START) return best.order;
  const [tried] = best.order;
  for (const start of new RemainingOperands(candidates, []).choices()) {
    if (start === tried || (flow.possible.size === 0 && start.aloneCost >= best.cost)) continue;
    const other = await greedyOrder(flow, candidates, start, deadline);
    if (other.cost < best.cost) best = other;
  }
  return best.order;
}

async function greedyOrder<Candidate extends JoinCandidate>(
  flow: Flow,
  candidates: readonly Candidate[],
  start: Candidate | undefined,
  deadline: Deadline,
): Promise<{ order: Candidate[]; cost: number }> {
  const bound = candidates.flatMap(({ variables }) => variables.filter((name) => flow.possible.has(name)));
  const distinct = new Map(bound.map((name) => [name, distinctValues(flow, name)]));
  const prefix: Prefix = { rows: flow.rows, cost: 0, distinct, bindsNothing: flow.possible.size === 0 };
  const order: Candidate[] = [];
  const remaining = new RemainingOperands(candidates, bound);
  while (remaining.size > 0) {
    const pause = deadline.pause();
    if (pause) await pause;
    const next = order.length === 0 && start ? start : cheapestNext(prefix, remaining.choices());
    const { rows, cost } = stepEstimate(prefix, next);
    for (const name of next.variables) {
      distinct.set(name, Math.min(distinct.get(name) ?? Infinity, distinctValues(next, name), Math.max(1, rows)));
    }
    prefix.bindsNothing &&= distinct.size === 0;
    prefix.rows = rows;
    prefix.cost += cost;
    order.push(next);
    remaining.take(next);
  }
  return { order, cost: prefix.cost };
}

function cheapestNext<Candidate extends JoinCandidate>(prefix: Prefix, candidates: readonly Candidate[]): Candidate {
  let best = candidates[0];
  let bestScore = Infinity;
  for (const candidate of candidates) {
    const { rows, cost } = stepEstimate(prefix, candidate);
    // Every row that a step gives must be looked up by the next.
    const score = cost + seekCost(rows, 0);
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}

function stepEstimate(prefix: Prefix, candidate: JoinCandidate): { rows: number; cost: number } {
  const shared = candidate.variables.filter((name) => prefix.distinct.has(name) && !candidate.needs.includes(name));
  const rows = joinedRows(prefix, candidate, shared);
  const hashing = candidate.aloneCost + (prefix.bindsNothing ? 0 : hashJoinCost(prefix.rows, candidate.rows, rows));
  const canSeek = candidate.canSeek && shared.length > 0;
  return { rows, cost: canSeek ? Math.min(hashing, seekCost(prefix.rows, rows)) : hashing };
}
