import type { Pattern } from '../algebra/algebra.js';
import { expandPaths } from '../algebra/paths.js';
import { hiddenVariable } from '../algebra/variables.js';
import type { Dataset } from '../dataset.js';
import type { QueryContext } from '../extension.js';
import type { Flow } from './flow.js';
import { planJoin } from './joins/plan-join.js';
import { startOf } from './joins/sideways.js';
import { planModifier } from './patterns/plan-modifiers.js';
import type { Plan } from './plan.js';
import { prunePlan } from './prune-plan.js';
import type { PendingFilter, Planning, Scope } from './scope.js';

/** Turns the patterns of one query into plans. */
export class Planner implements Planning {
  /** A pattern is weighed both by itself and on top of others. Without this, nesting would take exponential time. */
  readonly #plannedAlone = new Map<Pattern, Map<string, Flow>>();
  readonly #variablesByOwner = new Map<object, string>();
  #variableCount = 0;

  constructor(
    readonly context: QueryContext,
    readonly dataset: Dataset,
  ) {}

  /** Plans Join(flow, pattern) for a whole query. */
  async plan(flow: Flow, pattern: Pattern): Promise<Plan> {
    const expanded = expandPaths(pattern, () => this.variable('path'));
    const { steps } = await this.join(flow, expanded, { graphs: this.dataset.defaultGraphs, parameters: [] });
    return prunePlan(steps, this.context);
  }

  async join(flow: Flow, pattern: Pattern, scope: Scope, filters: readonly PendingFilter[] = []): Promise<Flow> {
    await this.context.deadline.pause();
    return planJoin(this, flow, pattern, scope, filters);
  }

  async alone(pattern: Pattern, scope: Scope, limit = Infinity): Promise<Flow> {
    const known = this.#plannedAlone.get(pattern) ?? new Map<string, Flow>();
    this.#plannedAlone.set(pattern, known);
    const key = JSON.stringify([scope.graphs, scope.parameters, limit]);
    const flow =
      known.get(key) ??
      (await planModifier(this, pattern, scope, limit)) ??
      (await this.join(startOf(pattern, scope), pattern, scope));
    known.set(key, flow);
    return flow;
  }

  variable(purpose: string, owner?: object): string {
    const name = (owner && this.#variablesByOwner.get(owner)) ?? hiddenVariable(`${purpose}#${this.#variableCount++}`);
    if (owner) this.#variablesByOwner.set(owner, name);
    return name;
  }
}
