/** Improves on neighbouring look-ups of a pruned plan. */
import { PREDICATE } from '../../../store/quads/quad-orders.js';
import { type Plan, type Step, type StepOf, variablesOfMatch } from '../plan.js';

/** Fewer rows than this are not worth a table. */
const FEWEST_ROWS_FOR_DISTINCT = 64;
const LEAST_GROWTH_FOR_DISTINCT = 2;

/** Joins each pair of look-ups that closes a cycle into one step. */
export function withIntersections(plan: Plan): Plan {
  const steps: Step[] = [];
  for (const step of plan) {
    const previous = steps.at(-1);
    if (previous?.kind === 'seek' && step.kind === 'seek' && closesCycle(previous, step)) {
      const { estimatedRows } = step;
      const fanOut = previous.estimatedRows / Math.max(1, steps.at(-2)?.estimatedRows ?? Infinity);
      steps[steps.length - 1] = {
        kind: 'intersect',
        lookUps: [previous, step],
        fanOut,
        estimatedRows,
        binds: previous.binds,
      };
    } else {
      steps.push(step);
    }
  }
  return steps;
}

/** Both link the variable that the first binds to one that was bound before. */
function closesCycle(first: StepOf<'seek'>, second: StepOf<'seek'>): boolean {
  const isLink = ({ match, uncertain }: StepOf<'seek'>) => {
    const variables = variablesOfMatch(match);
    const hasTwoEnds = match.graphs.kind !== 'variable' && typeof match.slots[PREDICATE] === 'number';
    const isOtherEndBound = uncertain.every((name) => name === first.binds[0]);
    return hasTwoEnds && variables.length === 2 && variables.includes(first.binds[0]) && isOtherEndBound;
  };
  return first.binds.length === 1 && second.binds.length === 0 && isLink(first) && isLink(second);
}

/** Rows that differed only in a dropped variable are now copies. If nobody counts them, they should not multiply. */
export function isWorthDistinct(step: Step, next: Step | undefined, needed: ReadonlySet<string>): boolean {
  if (step.kind !== 'seek' || next?.kind !== 'seek') return false;
  if (variablesOfMatch(step.match).every((name) => needed.has(name))) return false;
  const rows = step.estimatedRows;
  return rows >= FEWEST_ROWS_FOR_DISTINCT && next.estimatedRows >= LEAST_GROWTH_FOR_DISTINCT * rows;
}
