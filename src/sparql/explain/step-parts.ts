/** What a step contains: nested plans, and ids of terms. */
import type { Plan, Slot, Step } from '../plan/plan.js';

export function nestedPlansOf(step: Step): { role: string; plan: Plan }[] {
  switch (step.kind) {
    case 'hashJoin':
      return [{ role: step.buildsInput ? 'probes the table' : 'builds the table', plan: step.right }];
    case 'custom':
      return step.children.map((plan, index) => ({ role: step.operator.childRoles?.[index] ?? 'input', plan }));
    case 'closure':
      return [
        ...(step.starts ? [{ role: 'starts', plan: step.starts }] : []),
        ...(step.nodeTest ? [{ role: 'test of the starts', plan: step.nodeTest }] : []),
        { role: 'each step', plan: step.walk.step },
      ];
    case 'intersect':
      return [{ role: 'while the rows are few', plan: step.lookUps }];
    case 'union':
      return step.branches.map((plan, index) => ({ role: `branch ${index + 1}`, plan }));
    case 'topK':
      return step.body.length === 0 ? [] : [{ role: 'body', plan: step.body }];
    case 'optional':
    case 'exists':
      return [{ role: 'body', plan: step.body }];
    default:
      return [];
  }
}

/** The term ids that a description of the plan shows. */
export function constantsOf(plan: Plan, found = new Set<number>()): Set<number> {
  for (const step of plan) {
    for (const slot of slotsOf(step)) {
      if (typeof slot === 'number') found.add(slot);
    }
    for (const nested of nestedPlansOf(step)) constantsOf(nested.plan, found);
  }
  return found;
}

function slotsOf(step: Step): readonly Slot[] {
  if (step.kind === 'closure') return [step.start, step.end];
  if (step.kind !== 'seek' && step.kind !== 'tally') return [];
  const { slots, graphs } = step.match;
  return graphs.kind === 'some' ? [...slots, ...graphs.graphs] : slots;
}
