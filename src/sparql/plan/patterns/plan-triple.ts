/** Plans one triple pattern of a join. */
import type { PatternTerm, TriplePattern } from '../../algebra/algebra.js';
import { termsOfTriple } from '../../algebra/variables.js';
import { seekCost } from '../estimates/costs.js';
import { estimateMatch, type MatchEstimate } from '../estimates/statistics.js';
import { type Flow, joinedEstimate, joinedRows, UNIT_FLOW, withStep } from '../flow.js';
import { withHashJoin } from '../joins/hash-join-step.js';
import { type GraphScope, type QuadMatch, type Slot, variablesOfMatch } from '../plan.js';
import type { Planning } from '../scope.js';

export interface TripleOperand {
  readonly match: QuadMatch;
  readonly estimate: MatchEstimate;
}

export async function slotOf({ context }: Planning, term: PatternTerm): Promise<Slot> {
  return term.termType === 'Variable' ? term.value : context.terms.idOf(term);
}

export async function tripleOperand(
  planning: Planning,
  triple: TriplePattern,
  graphs: GraphScope,
): Promise<TripleOperand> {
  const slots: Slot[] = [];
  for (const term of termsOfTriple(triple)) slots.push(await slotOf(planning, term));
  const match = { slots, graphs };
  return { match, estimate: await estimateMatch(planning.context.snapshot.quads, match) };
}

/** By seeking or by hashing, whichever is cheaper. `wanted` are the variables of what is joined next. */
export function planTriple(flow: Flow, operand: TripleOperand, wanted: readonly string[]): Flow {
  const bySeeking = withSeek(flow, operand, wanted);
  const readsOtherGraphs = operand.estimate.rows < operand.estimate.rowsInAnyGraph;
  // A seek makes a table of its own where that pays. Hashing can only win by sparing it the quads of other graphs.
  if (flow.isUnit || !readsOtherGraphs) return bySeeking;
  const byHashing = withHashJoin(flow, withSeek(UNIT_FLOW, operand, []), []);
  return byHashing.cost < bySeeking.cost ? byHashing : bySeeking;
}

function withSeek(flow: Flow, { match, estimate }: TripleOperand, wanted: readonly string[]): Flow {
  const variables = variablesOfMatch(match);
  const joined = joinedEstimate(flow, estimate, variables);

  // A quad order that ends in the graph must read the matches of every graph; the one that starts with it, the whole graph.
  const knownInTriple = match.slots
    .filter((slot) => typeof slot === 'string')
    .filter((name) => flow.possible.has(name));
  const readPerRow = joinedRows(
    UNIT_FLOW,
    { rows: estimate.rowsInAnyGraph, distinct: estimate.distinct },
    knownInTriple,
  );
  const isGraphKnown = match.graphs.kind !== 'variable' || flow.possible.has(match.graphs.variable);
  const startsAtGraph = isGraphKnown && estimate.graphSize < readPerRow;
  const rowsRead = Math.max(joined.rows, flow.rows * (startsAtGraph ? estimate.graphSize : readPerRow));

  const uncertain = variables.filter((name) => !flow.certain.has(name));
  const sortBy = variables.find((name) => wanted.includes(name));
  return withStep(
    flow,
    {
      kind: 'seek',
      match,
      startsAtGraph,
      sortBy,
      keepsOrder: flow.isOrdered,
      uncertain,
      drops: [],
      ignoresCopies: false,
    },
    { rows: joined.rows, distinct: joined.distinct, cost: seekCost(flow.rows, rowsRead), binds: variables },
  );
}
