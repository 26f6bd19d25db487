/** Runs an extension's operator on the values that its input gives it, and joins the two. */
import { type Batch, type Batches, collectBatches, UNIT_BATCH } from '../batch.js';
import type { ActiveGraphs, OperatorContext } from '../extension.js';
import type { Holding } from '../memory-budget.js';
import type { GraphScope, StepOf } from '../plan/plan.js';
import { probe } from './hash-join.js';
import { holding } from './holding.js';
import type { Operator, RunContext } from './operator.js';
import { distinctRows, partitionByBound, partitionByValue } from './partition.js';
import { JoinTable } from './tables/join-table.js';

/** For the parts that the rows are split into, and for what the operator makes of their values. */
const BYTES_PER_ROW = 32;

export function custom(step: StepOf<'custom'>, context: RunContext): Operator {
  // Making the children once now reports their faults before the first row is sent.
  const children = step.children.map((child) => context.start(child, new Map()));

  return holding(context.memory, 'the input of a search or SERVICE', async function* (input, held) {
    if (!step.operator.treatsRowsApart) {
      yield* joinWithSolutions(step, children, context, input, held);
      return;
    }
    for await (const batch of input) {
      yield* joinWithSolutions(step, children, context, [batch], held);
      held.release();
    }
  });
}

async function* joinWithSolutions(
  step: StepOf<'custom'>,
  children: readonly Operator[],
  context: RunContext,
  input: Batches,
  held: Holding,
): AsyncGenerator<Batch> {
  const { snapshot, terms, deadline, limits, memory, warn } = context;
  const graphVariables = step.graphs.kind === 'variable' ? [step.graphs.variable] : [];
  const tableLimits = { held, deadline };
  const rows = await collectBatches(input, held, BYTES_PER_ROW);
  if (rows.size === 0) return;
  for (const { part, values } of partitionByValue(rows, graphVariables)) {
    const operatorContext: OperatorContext = {
      snapshot,
      terms,
      deadline,
      limits,
      memory,
      warn,
      activeGraphs: activeGraphsOf(step.graphs, values),
      runChild: (index) =>
        (values.size === 0 ? children[index] : context.start(step.children[index], values))([UNIT_BATCH]),
    };
    // A solution for an unbound needed variable would join with every row, so such rows get a run of their own.
    for (const alike of partitionByBound(part, step.given)) {
      const solutions = step.operator.run(operatorContext, distinctRows(alike, step.given, tableLimits).distinct);
      yield* probe(new JoinTable(alike, step.shared, tableLimits), solutions, context);
    }
  }
}

function activeGraphsOf(graphs: GraphScope, values: ReadonlyMap<string, number>): ActiveGraphs {
  return graphs.kind === 'variable' ? { kind: 'some', graphs: [...values.values()] } : graphs;
}
