import { useRef } from 'preact/hooks';
import type { Diagnostic } from '../../../model/model-error.js';
import type { ModelPlan } from '../../../repository/live-model/model-plan.js';
import { Problem } from '../../api/problem.js';
import { useRequest } from '../../components/use-request.js';
import { outlineOf, planOf } from './model-api.js';
import type { OutlinedModel } from './server-state.js';

const REST_MILLISECONDS = 250;

export interface Check {
  /** The last text that compiled. */
  readonly lastGood: OutlinedModel;
  readonly diagnostics: readonly Diagnostic[];
  readonly hasErrors: boolean;
  /** What applying `lastGood` would do. Absent until the server has said. */
  readonly plan?: ModelPlan;
  /** The fields above are complete, and about the text as it stands. */
  readonly isCurrent: boolean;
  readonly error?: unknown;
}

interface Compiled {
  readonly text: string;
  readonly model?: OutlinedModel;
  readonly diagnostics: readonly Diagnostic[];
}

const NO_DIAGNOSTICS: readonly Diagnostic[] = [];

/**
 * The compiler answers at once. The plan comes second, because its warnings may have to read all the data.
 * @param attempt Both are asked again when it changes.
 */
export function useCheck(text: string, inForce: OutlinedModel, attempt: unknown): Check {
  const compiled = useRequest((signal) => compile(text, signal), [text, attempt], REST_MILLISECONDS);
  const model = compiled.value?.model;
  const planned = useRequest(
    async (signal) => (model ? { text: model.text, inForce, plan: await planOf(model.text, signal) } : undefined),
    [model, inForce],
  );
  const lastGood = useRef(inForce);
  if (model) lastGood.current = model;

  const answer = planned.value;
  const plan = answer && answer.text === model?.text && answer.inForce === inForce ? answer.plan : undefined;
  const diagnostics = plan?.diagnostics ?? compiled.value?.diagnostics ?? NO_DIAGNOSTICS;
  return {
    lastGood: lastGood.current,
    diagnostics,
    hasErrors: diagnostics.some(({ severity }) => severity === 'error'),
    plan,
    isCurrent: compiled.value?.text === text && (!model || plan !== undefined),
    error: compiled.error ?? planned.error,
  };
}

async function compile(text: string, signal: AbortSignal): Promise<Compiled> {
  if (text.trim() === '') return { text, diagnostics: [{ severity: 'error', cause: 'the model is empty' }] };
  try {
    const outline = await outlineOf(text, signal);
    return { text, model: { text, outline }, diagnostics: outline.warnings };
  } catch (error) {
    if (error instanceof Problem && error.details.diagnostics) return { text, diagnostics: error.details.diagnostics };
    throw error;
  }
}
