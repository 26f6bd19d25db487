/** Goes through a finished plan from its end, and tells each look-up what the later steps can do without. */
import type { Aggregate, Expression } from '../algebra/algebra.js';
import { expressionVariables } from '../algebra/variables.js';
import type { QueryContext } from '../extension.js';
import { isDeterministic } from '../functions/compile-expression.js';
import { isWorthDistinct, withIntersections } from './joins/refine-joins.js';
import { type Plan, type Step, type StepOf, variablesOfMatch } from './plan.js';

/** What the rest of a plan asks of the rows at one place in it. */
interface Needs {
  /** Undefined for all of them. */
  variables: Set<string> | undefined;
  /** It matters how often a row comes. */
  countsCopies: boolean;
}

export function prunePlan(plan: Plan, context: QueryContext): Plan {
  return new Pruner(context).prune(plan, { variables: undefined, countsCopies: true });
}

class Pruner {
  constructor(private readonly context: QueryContext) {}

  /** Changes `needs` from those of the plan's output to those of its input. */
  prune(plan: Plan, needs: Needs): Plan {
    const reversed: Step[] = [];
    for (const step of plan.toReversed()) {
      if (needs.variables && !needs.countsCopies && isWorthDistinct(step, reversed.at(-1), needs.variables)) {
        reversed.push({
          kind: 'distinct',
          variables: [...needs.variables],
          estimatedRows: step.estimatedRows,
          binds: [],
        });
      }
      reversed.push(this.#pruneStep(step, needs));
    }
    return withIntersections(reversed.reverse());
  }

  #pruneStep(step: Step, needs: Needs): Step {
    switch (step.kind) {
      case 'seek':
        return pruneSeek(step, needs);
      case 'hashJoin':
        add(needs, [...step.shared, ...step.parameters]);
        return { ...step, right: this.prune(step.right, copyOf(needs)) };
      case 'union':
        return { ...step, branches: this.#pruneBeside(step.branches, needs) };
      case 'optional':
        add(needs, [step.rowVariable]);
        return { ...step, body: this.#pruneBeside([step.body], needs)[0] };
      case 'exists':
        add(needs, step.variables);
        return { ...step, body: this.prune(step.body, setOf([step.rowVariable])) };
      case 'closure': {
        const { start, end, walk, starts, graphVariables } = step;
        add(needs, [...[start, end].filter((slot) => typeof slot === 'string'), ...graphVariables]);
        return {
          ...step,
          walk: { ...walk, step: this.prune(walk.step, setOf([walk.origin, walk.to])) },
          starts: starts && this.prune(starts, setOf([walk.from])),
        };
      }
      default:
        this.#addNeedsOf(step, needs);
        return step;
    }
  }

  /** For plans that each get the same input, and give to the same output. */
  #pruneBeside(plans: readonly Plan[], needs: Needs): Plan[] {
    const ofOutput = copyOf(needs);
    return plans.map((plan) => {
      const own = copyOf(ofOutput);
      const pruned = this.prune(plan, own);
      if (own.variables) add(needs, own.variables);
      else needs.variables = undefined;
      needs.countsCopies ||= own.countsCopies;
      return pruned;
    });
  }

  #addNeedsOf(step: Step, needs: Needs): void {
    switch (step.kind) {
      case 'values':
      case 'tally':
        return;
      case 'parameters':
        return add(needs, step.variables);
      case 'unify':
        return add(needs, [step.from, step.to]);
      case 'filter':
        return this.#addExpression(step.condition, needs);
      case 'extend':
        return step.bindings.forEach(({ expression }) => this.#addExpression(expression, needs));
      case 'orderBy':
        needs.countsCopies ||= step.limit < Infinity;
        return step.keys.forEach(({ expression }) => this.#addExpression(expression, needs));
      case 'slice':
        needs.countsCopies = true;
        return;
      case 'project':
        needs.variables = new Set(step.variables.filter((name) => needs.variables?.has(name) ?? true));
        return;
      case 'distinct':
        needs.countsCopies = false;
        return add(needs, step.variables);
      case 'group':
        needs.variables = new Set(step.keys);
        needs.countsCopies = !step.aggregates.every(ignoresCopies);
        for (const { argument, distinct } of step.aggregates) {
          if (argument) this.#addExpression(argument, needs);
          else if (distinct) add(needs, step.visible);
        }
        return;
      default:
        needs.variables = undefined;
        needs.countsCopies = true;
    }
  }

  #addExpression(expression: Expression, needs: Needs): void {
    add(needs, expressionVariables(expression));
    needs.countsCopies ||= !isDeterministic(expression, this.context.libraryFunctions);
  }
}

function pruneSeek(step: StepOf<'seek'>, needs: Needs): Step {
  const variables = variablesOfMatch(step.match);
  const drops = variables.filter((name) => needs.variables?.has(name) === false);
  const kept = variables.filter((name) => !drops.includes(name));
  add(needs, variables);
  for (const name of step.binds) needs.variables?.delete(name);
  // In the order of its only variable, a scan can skip the copies.
  return { ...step, drops, ignoresCopies: !needs.countsCopies, sortBy: kept.length === 1 ? kept[0] : step.sortBy };
}

function ignoresCopies({ name, distinct }: Aggregate): boolean {
  return distinct || name === 'min' || name === 'max' || name === 'sample';
}

function add(needs: Needs, names: Iterable<string>): void {
  for (const name of names) needs.variables?.add(name);
}

function copyOf({ variables, countsCopies }: Needs): Needs {
  return { variables: variables && new Set(variables), countsCopies };
}

/** Only which values of these variables occur together matters. */
function setOf(variables: readonly string[]): Needs {
  return { variables: new Set(variables), countsCopies: false };
}
