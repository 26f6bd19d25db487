/**
 * The paths between two nodes, cheapest first (Yen's algorithm, in Lawler's form). The paths not yet given are split
 * into disjoint families, each with its cheapest member. Giving one splits the rest of its family by the step at which
 * they leave it.
 */
import TinyQueue from 'tinyqueue';
import { positionsWhere } from '../../../storage/rows.js';
import { OTHER_END } from '../edges/edge-graph.js';
import type { SearchTask, Step } from './algorithm.js';
import { cheapestPath } from './both-ends.js';
import { costOf } from './costs.js';

/** The paths that share the first `shared` steps of `steps`, and then take none of `barredRows`. */
interface Family {
  readonly steps: readonly Step[];
  /** No member that is long enough costs less. */
  readonly cost: number;
  readonly shared: number;
  readonly barredRows: ReadonlySet<number>;
}

const NO_ROWS: ReadonlySet<number> = new Set();

/**
 * @param cheapest A cheapest path within `maxDepth`. It may be shorter than `minDepth`; the paths given are not.
 * @param onlyTies End after the paths that cost as much as the first one given.
 */
export async function* pathsByCost(
  task: SearchTask,
  cheapest: readonly Step[],
  onlyTies = false,
): AsyncGenerator<readonly Step[]> {
  const all = { steps: cheapest, cost: await leastCost(cheapest, task), shared: 0, barredRows: NO_ROWS };
  // Of equally cheap paths the longest goes first, since it is the nearest to `minDepth`.
  const families = new TinyQueue<Family>(
    [all],
    (one, other) => one.cost - other.cost || other.steps.length - one.steps.length,
  );
  let highestCost = Infinity;
  let count = 0;
  for (let family = families.pop(); family && family.cost <= highestCost; family = families.pop()) {
    if (family.steps.length >= task.minDepth) {
      yield family.steps;
      if (++count === task.pathsPerTarget) return;
      if (onlyTies) highestCost = family.cost;
    }
    for await (const part of split(task, family)) families.push(part);
  }
}

async function leastCost(steps: readonly Step[], { weights, minDepth }: SearchTask): Promise<number> {
  return weights ? costOf(steps, weights) : Math.max(steps.length, minDepth);
}

async function* split(task: SearchTask, family: Family): AsyncGenerator<Family> {
  const { steps } = family;
  const target = steps[steps.length - 1].end;
  const barredNodes = new Set(steps.slice(0, family.shared).map((step) => step.start));
  for (let shared = family.shared; shared < steps.length; shared++) {
    const source = steps[shared].start;
    barredNodes.add(source);
    const barredRows = new Set(shared === family.shared ? family.barredRows : NO_ROWS);
    for (const row of await rowsToBar(task, steps[shared], barredRows)) barredRows.add(row);
    const remaining = { ...task, maxDepth: task.maxDepth - shared };
    const detour = await cheapestPath(remaining, { source, target }, { barredNodes, barredRows });
    if (!detour) continue;
    const whole = [...steps.slice(0, shared), ...detour];
    yield { steps: whole, cost: await leastCost(whole, task), shared, barredRows };
  }
}

/** The step's row among the outgoing edges of its start, which is not its own if it was found from its end. */
async function rowsToBar(task: SearchTask, step: Step, barredRows: ReadonlySet<number>): Promise<Uint32Array> {
  const { columns, size } = await task.graph.edgesAt(step.start, 'forward');
  const parallel = positionsWhere(size, (row) => columns[OTHER_END][row] === step.end && !barredRows.has(row));
  // The step is the cheapest of these, so the others could only give a second path.
  if (task.pathsPerTarget === 1) return parallel;
  // Edges that are alike in every column can stand in for each other.
  const isAlike = (row: number) =>
    columns.every((column, index) => index === OTHER_END || column[row] === step.edges.columns[index][step.row]);
  return parallel.filter(isAlike).slice(0, 1);
}
