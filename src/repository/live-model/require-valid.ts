import { ModelError } from '../../model/model-error.js';
import type { ModelPlan } from './model-plan.js';

/** Throws the `ModelError` of a plan that is not valid. */
export function requireValid(plan: ModelPlan): ModelPlan {
  if (plan.valid) return plan;
  throw new ModelError(plan.diagnostics);
}
