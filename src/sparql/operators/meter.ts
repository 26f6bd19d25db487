import type { Batch, Batches } from '../batch.js';
import type { Plan } from '../plan/plan.js';
import type { Operator } from './operator.js';

/** Gives the meters of a plan's steps: always the same ones, however often the plan is started. */
export class Meters {
  readonly #byPlan = new Map<Plan, Meter[]>();

  of(plan: Plan): readonly Meter[] {
    const meters = this.#byPlan.get(plan) ?? plan.map(() => new Meter());
    this.#byPlan.set(plan, meters);
    return meters;
  }
}

/** What one step has done, over all its runs. */
export class Meter {
  rows = 0;
  runs = 0;
  finishedRuns = 0;
  /** With its nested plans, but without the wait for its input. */
  milliseconds = 0;
  readonly nested = new Meters();

  around(operator: Operator): Operator {
    return (input) => this.#counted(this.#timed(operator(this.#timed(input, -1)), 1));
  }

  async *#counted(batches: Batches): AsyncGenerator<Batch> {
    this.runs++;
    for await (const batch of batches) {
      this.rows += batch.size;
      yield batch;
    }
    this.finishedRuns++;
  }

  /** Adds or subtracts the time that the batches take to come. The clock stands while the reader has one. */
  async *#timed(batches: Batches, sign: 1 | -1): AsyncGenerator<Batch> {
    let start = performance.now();
    try {
      for await (const batch of batches) {
        this.milliseconds += sign * (performance.now() - start);
        try {
          yield batch;
        } finally {
          start = performance.now();
        }
      }
    } finally {
      this.milliseconds += sign * (performance.now() - start);
    }
  }
}
