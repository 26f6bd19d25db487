/** Chooses the order of a join: greedily by cost, from every possible start. */
import { hashJoinCost, seekCost } from './costs.js';
import { distinctValues, type Estimate, type Flow, joinedRows } from './flow.js';

/** Trying every start is cubic, so a larger join starts with its cheapest part. */
const MOST_OPERANDS_FOR_EVERY_START = 12;

export interface JoinCandidate extends Estimate {
  readonly variables: readonly string[];
  /** Variables that something before it must bind, if anything can. */
  readonly needs: readonly string[];
  /** What it costs to evaluate it by itself. */
  readonly aloneCost: number;
  /** Whether known values of its variables make it cheaper. */
  readonly canSeek: boolean;
}

/** The left side of the join as it grows. Its `distinct` has every variable that is bound so far. */
interface Prefix extends Estimate {
  rows: number;
  cost: number;
  readonly distinct: Map<string, number>;
}

export function orderJoin<Candidate extends JoinCandidate>(
  flow: Flow,
  candidates: readonly Candidate[],
): readonly Candidate[] {
  if (candidates.length === 1) return candidates;
  const starts = candidates.length <= MOST_OPERANDS_FOR_EVERY_START ? readyAmong(candidates) : [undefined];
  const orders = starts.map((start) => greedyOrder(flow, candidates, start));
  return orders.reduce((best, other) => (other.cost < best.cost ? other : best)).order;
}

function greedyOrder<Candidate extends JoinCandidate>(
  flow: Flow,
  candidates: readonly Candidate[],
  start: Candidate | undefined,
): { order: Candidate[]; cost: number } {
  const distinct = new Map(Array.from(flow.possible, (name) => [name, distinctValues(flow, name)]));
  const prefix: Prefix = { rows: flow.rows, cost: 0, distinct };
  const order: Candidate[] = [];
  let remaining = candidates;
  while (remaining.length > 0) {
    const next = order.length === 0 && start ? start : cheapestNext(prefix, readyAmong(remaining));
    const { rows, cost } = stepEstimate(prefix, next);
    for (const name of next.variables) {
      distinct.set(name, Math.min(distinct.get(name) ?? Infinity, distinctValues(next, name), Math.max(1, rows)));
    }
    prefix.rows = rows;
    prefix.cost += cost;
    order.push(next);
    remaining = remaining.filter((candidate) => candidate !== next);
  }
  return { order, cost: prefix.cost };
}

function readyAmong<Candidate extends JoinCandidate>(remaining: readonly Candidate[]): readonly Candidate[] {
  const isStillToCome = (name: string) =>
    remaining.some((other) => other.variables.includes(name) && !other.needs.includes(name));
  const ready = remaining.filter((candidate) => !candidate.needs.some(isStillToCome));
  return ready.length > 0 ? ready : remaining;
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
  const isFirst = prefix.distinct.size === 0;
  const hashing = candidate.aloneCost + (isFirst ? 0 : hashJoinCost(prefix.rows, candidate.rows, rows));
  const canSeek = candidate.canSeek && shared.length > 0;
  return { rows, cost: canSeek ? Math.min(hashing, seekCost(prefix.rows, rows)) : hashing };
}
