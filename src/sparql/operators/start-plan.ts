/** Turns a plan into operators. Whatever is wrong with an expression is reported here, before any row. */
import { type Batch, type Batches, splitBatch } from '../batch.js';
import type { Plan, Step } from '../plan/plan.js';
import { closure } from './closure.js';
import { custom } from './custom.js';
import { group } from './group.js';
import { hashJoin } from './hash-join.js';
import type { Meters } from './meter.js';
import { exists, optional, union } from './nested-plans.js';
import type { Operator, RunContext } from './operator.js';
import { orderBy } from './order-by.js';
import { distinct, extend, filter, parameters, project, unify } from './row-operators.js';
import { slice } from './slice.js';
import { topK } from './top-k.js';
import { intersect } from './triples/intersect.js';
import { seek } from './triples/seek.js';
import { tally } from './triples/tally.js';

/** Asking for a batch calls down through every step, so a long plan starts on a new call stack this often. */
const STEPS_PER_STACK = 32;

/** These read terms and values, but never take equal terms to have equal ids. */
const STEPS_THAT_COMPARE_NO_IDS = new Set<Step['kind']>(['extend', 'filter', 'orderBy', 'project', 'slice']);

export interface StartOptions {
  /** Without them, the operators run bare. */
  readonly meters?: Meters;
  /** The rows will only be turned into terms. */
  readonly isOnlyShown?: boolean;
}

export function startPlan(
  plan: Plan,
  shared: Omit<RunContext, 'start'>,
  { meters, isOnlyShown }: StartOptions = {},
): Operator {
  const contextFor = (nestedMeters?: Meters): RunContext => ({
    ...shared,
    start: (nested, values = shared.parameters) =>
      startPlan(nested, { ...shared, parameters: values }, { meters: nestedMeters }),
  });
  const context = contextFor();
  const firstShown = isOnlyShown ? lastStepThatComparesIds(plan) : Infinity;
  const showing = (usual: RunContext) => ({ ...usual, resultIds: shared.terms.unshared });
  const contextOfShown = isOnlyShown ? showing(context) : context;
  const operators = meters
    ? meters.of(plan).map((meter, index) => {
        const own = contextFor(meter.nested);
        return meter.around(operatorOf(plan[index], index < firstShown ? own : showing(own)));
      })
    : plan.map((step, index) => operatorOf(step, index < firstShown ? context : contextOfShown));
  return (input) => {
    let batches: Batches = input;
    for (const [index, operator] of operators.entries()) {
      batches = operator(batches);
      if ((index + 1) % STEPS_PER_STACK === 0) batches = onNewStack(batches, context);
    }
    return withPauses(batches, context);
  };
}

export function lastStepThatComparesIds(plan: Plan): number {
  return plan.findLastIndex(({ kind }) => !STEPS_THAT_COMPARE_NO_IDS.has(kind));
}

async function* onNewStack(batches: Batches, { deadline }: RunContext): AsyncGenerator<Batch> {
  await Promise.resolve();
  for await (const batch of batches) {
    deadline.check();
    yield batch;
    await Promise.resolve();
  }
}

async function* withPauses(batches: Batches, { deadline }: RunContext): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    yield batch;
    const pause = deadline.pause();
    if (pause) await pause;
  }
}

function operatorOf(step: Step, context: RunContext): Operator {
  switch (step.kind) {
    case 'seek':
      return seek(step, context);
    case 'intersect':
      return intersect(step, context);
    case 'tally':
      return tally(step, context);
    case 'hashJoin':
      return hashJoin(step, context);
    case 'custom':
      return custom(step, context);
    case 'closure':
      return closure(step, context);
    case 'values':
      return () => withPauses(splitBatch(step.batch), context);
    case 'parameters':
      return parameters(step, context);
    case 'union':
      return union(step, context);
    case 'optional':
      return optional(step, context);
    case 'exists':
      return exists(step, context);
    case 'filter':
      return filter(step, context);
    case 'extend':
      return extend(step, context);
    case 'unify':
      return unify(step);
    case 'group':
      return group(step, context);
    case 'topK':
      return topK(step, context);
    case 'orderBy':
      return orderBy(step, context);
    case 'project':
      return project(step.variables);
    case 'distinct':
      return distinct(step.variables, context);
    case 'slice':
      return slice(step);
    default:
      return step satisfies never;
  }
}
