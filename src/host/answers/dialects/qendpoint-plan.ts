import type { Explanation } from '../../../sparql/explain/explanation.js';
import { type PlanTree, planTree } from './plan-tree.js';

/** In the shape of RDF4J's explanations, which qEndpoint's plan view reads. */
export function qendpointPlan(explanation: Explanation | undefined): object {
  return nodeOf(planTree(explanation?.plans.at(0)));
}

function nodeOf({ description, estimatedRows, measured, totalMs, children }: PlanTree): object {
  return {
    type: description,
    resultSizeEstimate: estimatedRows,
    resultSizeActual: measured?.rows,
    totalTimeActual: totalMs,
    selfTimeActual: measured?.ownMs,
    plans: children.length > 0 ? children.map(nodeOf) : undefined,
  };
}
