/**
 * Starting operators costs more than a few look-ups do. So the first steps of a plan are taken in plain calls, each on
 * all rows at once, while those are few. A step that proves too large or has to wait is given up, and left to its operator.
 */
import type { QuadSet } from '../../../store/quads/quad-set.js';
import { type Batch, concatBatches, keepColumns, sliceBatch, UNIT_BATCH } from '../../batch.js';
import type { Plan, Step, StepOf } from '../../plan/plan.js';
import type { QueryTerms } from '../../query-terms.js';
import type { NestedRun } from './nested-run.js';
import { shortClosure } from './short-closure.js';
import { shortDistinct, shortExists, shortExtend, shortOptional } from './short-row-steps.js';
import { shortSeek } from './short-seek.js';
import { shortTally } from './short-tally.js';

/** The most rows that one step may give. */
const SHORT_RUN_ROWS = 1024;
/** All steps together may give this many times as much. That bounds the time, so there is no deadline to ask. */
const FULL_STEPS = 8;
/** What a step counts for besides its rows. It bounds the depth of a walk, and of the call stack. */
const ROWS_PER_STEP = 32;
/** The planner can only guess how far a walk goes, so one is tried if it is expected to be this much too large. */
const DOUBT_ABOUT_WALKS = 8;

export interface Progress {
  readonly rows: Batch;
  /** The steps that are still to be taken on those rows. */
  readonly rest: Plan;
}

export class ShortRun implements NestedRun {
  #allowance: number;

  constructor(
    readonly quads: QuadSet,
    readonly mostRows = SHORT_RUN_ROWS,
    /** Where counts get their ids. Only for a plan that will just show them. */
    private readonly countTerms?: QueryTerms,
  ) {
    this.#allowance = mostRows === 0 ? 0 : FULL_STEPS * SHORT_RUN_ROWS;
  }

  /** Goes as far into the plan as it can. */
  advance(plan: Plan, input = UNIT_BATCH): Progress {
    let rows = input;
    let taken = 0;
    for (; taken < plan.length && this.#allowance > 0; taken++) {
      // The rows that have really come correct the planner's estimate.
      const correction = taken === 0 ? 1 : rows.size / (plan[taken - 1].estimatedRows || 1);
      const output = this.#take(plan[taken], rows, correction * plan[taken].estimatedRows);
      if (!output || output.size > this.mostRows) break;
      rows = output;
    }
    return { rows, rest: plan.slice(taken) };
  }

  complete(plan: Plan, input: Batch): Batch | undefined {
    if (input.size === 0) return input;
    const { rows, rest } = this.advance(plan, input);
    return rest.length === 0 ? rows : undefined;
  }

  #take(step: Step, input: Batch, expectedRows: number): Batch | undefined {
    switch (step.kind) {
      case 'project':
        return keepColumns(input, step.variables);
      case 'slice':
        return sliceBatch(input, Math.min(input.size, step.offset), Math.min(input.size, step.offset + step.limit));
      case 'distinct':
        return shortDistinct(step.variables, input);
      case 'extend':
        return shortExtend(step, input);
      case 'tally':
        return this.countTerms && shortTally(step, this.quads.tree(step.order), this.countTerms);
      case 'values':
        return step.batch;
      default: {
        const doubt = step.kind === 'closure' ? DOUBT_ABOUT_WALKS : 1;
        if (expectedRows > doubt * this.mostRows || !hasShortForm(step)) return undefined;
        this.#allowance -= ROWS_PER_STEP;
        const output = this.#join(step, input, expectedRows);
        this.#allowance -= output?.size ?? 0;
        return output;
      }
    }
  }

  #join(step: Step, input: Batch, expectedRows: number): Batch | undefined {
    switch (step.kind) {
      case 'seek':
        return shortSeek(step, input, this, expectedRows);
      case 'closure':
        return shortClosure(step, input, this);
      case 'optional':
        return shortOptional(step, input, this);
      case 'exists':
        return shortExists(step, input, this);
      case 'union':
        return this.#union(step, input);
      default:
        return undefined;
    }
  }

  #union({ branches }: StepOf<'union'>, input: Batch): Batch | undefined {
    const outputs: Batch[] = [];
    for (const branch of branches) {
      const output = this.complete(branch, input);
      if (!output) return undefined;
      if (output.size > 0) outputs.push(output);
    }
    return concatBatches(outputs);
  }
}

/** Its nested steps must have one too, even those that no row reaches: starting an operator checks its expressions. */
function hasShortForm(step: Step): boolean {
  switch (step.kind) {
    case 'seek':
    case 'values':
    case 'project':
    case 'distinct':
    case 'slice':
      return true;
    case 'closure':
      return step.walk.step.every(hasShortForm) && (step.nodeTest?.every(hasShortForm) ?? true);
    case 'optional':
    case 'exists':
      return step.body.every(hasShortForm);
    case 'union':
      return step.branches.every((branch) => branch.every(hasShortForm));
    default:
      return false;
  }
}
