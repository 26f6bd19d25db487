/** Other engines show a plan as a tree. In ours, the input of a step is the step before it. */
import type { PlanBranch, PlanNode } from '../../../sparql/explain/explanation.js';

/** A reader of JSON may refuse a deeper tree, so the steps before these stand side by side. */
const MOST_STEPS_NESTED = 100;

export interface PlanTree {
  readonly description: string;
  readonly estimatedRows: number;
  readonly measured?: PlanNode['measured'];
  /** With the steps before it. */
  readonly totalMs: number;
  /** The variables of its rows. */
  readonly columns: readonly string[];
  readonly children: readonly PlanTree[];
}

const ONE_EMPTY_ROW: PlanNode = { operator: 'one empty row', detail: '', binds: [], estimatedRows: 1, children: [] };

export function planTree(branch: PlanBranch | undefined): PlanTree {
  const steps = branch?.steps.length ? branch.steps : [ONE_EMPTY_ROW];
  let inputs: PlanTree[] = [];
  for (const [position, step] of steps.entries()) {
    if (position < steps.length - MOST_STEPS_NESTED) inputs.push(nodeOf(step, []));
    else inputs = [nodeOf(step, inputs)];
  }
  return inputs[0];
}

function nodeOf(step: PlanNode, inputs: readonly PlanTree[]): PlanTree {
  const { operator, detail, keeps, binds, estimatedRows, measured } = step;
  return {
    description: `${operator} ${detail}`.trim(),
    estimatedRows,
    measured,
    totalMs: inputs.reduce((sum, input) => sum + input.totalMs, measured?.totalMs ?? 0),
    columns: keeps ?? [...new Set([...inputs.flatMap(({ columns }) => columns), ...binds])],
    children: [...inputs, ...step.children.map(planTree)],
  };
}
