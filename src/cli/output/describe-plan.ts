import { makeVisible } from '../../formats/characters.js';
import type { ModelPlan } from '../../repository/live-model/model-plan.js';

/** The heading, and then a line for each index. */
export function describePlan(heading: string, plan: ModelPlan): string {
  const lines = (['kept', 'built', 'dropped'] as const).flatMap((fate) =>
    plan[fate].map((name) => `  ${fate.padEnd(8)}${name}`),
  );
  return [heading, ...lines].map(makeVisible).join('\n');
}
