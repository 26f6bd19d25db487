import type { Prefixes } from '../../rdf/prefixes.js';
import { type Meter, Meters } from '../operators/meter.js';
import type { Plan } from '../plan/plan.js';
import type { QueryTerms } from '../query-terms.js';
import { describeStep } from './describe-step.js';
import type { Explanation, Measurement, PlanBranch, PlanNode } from './explanation.js';
import { Notation } from './notation.js';
import { constantsOf, nestedPlansOf } from './step-parts.js';

export interface RecorderOptions {
  /** One for each plan that will be recorded, in order. */
  readonly roles: readonly string[];
  readonly prefixes: Prefixes;
  readonly measures: boolean;
  readonly warnings: readonly string[];
}

/** Keeps the plans of one request, and their meters. It needs no snapshot to tell of them afterwards. */
export class PlanRecorder {
  /** Absent if nothing is measured. */
  readonly meters: Meters | undefined;
  readonly #plans: { plan: Plan; notation: Notation }[] = [];
  readonly #start = performance.now();
  #planningMs = 0;

  constructor(private readonly options: RecorderOptions) {
    this.meters = options.measures ? new Meters() : undefined;
  }

  get hasPlan(): boolean {
    return this.#plans.length > 0;
  }

  async record(plan: Plan, terms: QueryTerms, planningMs: number): Promise<void> {
    this.#planningMs += planningMs;
    const ids = Uint32Array.from(constantsOf(plan));
    const constants = new Map((await terms.termsOf(ids)).map((term, position) => [ids[position], term]));
    this.#plans.push({ plan, notation: new Notation(this.options.prefixes, constants) });
  }

  /** With what has been measured so far. */
  explanation(): Explanation {
    const { roles, warnings } = this.options;
    const runningMs = rounded(performance.now() - this.#start - this.#planningMs);
    return {
      plans: this.#plans.map(({ plan, notation }, index) => branchOf(roles[index], plan, notation, this.meters)),
      planningMs: rounded(this.#planningMs),
      ...(this.meters && { runningMs }),
      warnings: [...warnings],
    };
  }
}

function branchOf(role: string, plan: Plan, notation: Notation, meters: Meters | undefined): PlanBranch {
  const steps = plan.map((step, position): PlanNode => {
    const meter = meters?.of(plan)[position];
    const description = describeStep(step, notation);
    const children = nestedPlansOf(step).map((nested) => branchOf(nested.role, nested.plan, notation, meter?.nested));
    return {
      ...description,
      binds: description.binds ?? step.binds.map((name) => notation.variable(name)),
      estimatedRows: Math.ceil(Math.min(step.estimatedRows, Number.MAX_SAFE_INTEGER)),
      ...(meter && { measured: measurementOf(meter, children) }),
      children,
    };
  });
  return { role, steps };
}

function measurementOf(
  { rows, runs, finishedRuns, milliseconds }: Meter,
  children: readonly PlanBranch[],
): Measurement {
  const nestedSteps = children.flatMap(({ steps }) => steps);
  const nestedMs = nestedSteps.reduce((sum, { measured }) => sum + (measured?.totalMs ?? 0), 0);
  const isComplete = runs > 0 && finishedRuns === runs;
  return { rows, runs, isComplete, totalMs: rounded(milliseconds), ownMs: rounded(milliseconds - nestedMs) };
}

function rounded(milliseconds: number): number {
  return Math.max(0, Math.round(milliseconds * 1000) / 1000);
}
