/**
 * The paths between two nodes, cheapest first (Yen's algorithm, in Lawler's form). The paths not yet given are split
 * into disjoint families, each with its cheapest member. Giving one splits the rest of its family by the step at which
 * they leave it. Under `minDepth` the cheapest member is hard to find, so the cheapest walk stands in for it. On a
 * graph without cycles, that is the member.
 */
import TinyQueue from 'tinyqueue';
import { positionsWhere } from '../../../../storage/rows/rows.js';
import { OTHER_END } from '../../edges/edge-graph.js';
import type { SearchTask, Step } from '../algorithm.js';
import { cheapestLongWalk, cheapestPath } from './both-ends.js';
import { costOf } from './costs.js';

/** The paths that share the first `shared` steps of `steps`, and then take none of `barredRows`. */
interface Family {
  /** Its cheapest member or, unless `isPath`, a walk that no member undercuts, up to the first node that it repeats. */
  readonly steps: readonly Step[];
  readonly isPath: boolean;
  readonly cost: number;
  readonly shared: number;
  readonly barredRows: ReadonlySet<number>;
}

const BYTES_PER_FAMILY = 300;
/** Most steps are shared with other families. */
const BYTES_PER_STEP = 32;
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
  const ends = { source: cheapest[0].start, target: cheapest[cheapest.length - 1].end };
  const noDetour = { barredNodes: new Set([ends.source]), barredRows: NO_ROWS };
  const first = cheapest.length >= task.minDepth ? cheapest : await cheapestLongWalk(task, ends, noDetour);
  if (!first) return;
  // Of equally cheap walks the one that goes furthest without a repeat is first, since it is the nearest to a path.
  const families = new TinyQueue<Family>(
    [await familyOf(task, first, 0, NO_ROWS)],
    (one, other) =>
      one.cost - other.cost || Number(other.isPath) - Number(one.isPath) || other.steps.length - one.steps.length,
  );
  let highestCost = Infinity;
  let count = 0;
  let bytes = 0;
  for (let family = families.pop(); family && family.cost <= highestCost; family = families.pop()) {
    if (family.isPath) {
      yield family.steps;
      if (++count === task.pathsPerTarget) return;
      if (onlyTies) highestCost = family.cost;
    }
    for await (const part of split(task, family, ends.target)) {
      families.push(part);
      bytes += bytesOf(part);
      task.checkRoom?.(bytes);
    }
    bytes -= bytesOf(family);
  }
}

function bytesOf({ steps }: Family): number {
  return BYTES_PER_FAMILY + steps.length * BYTES_PER_STEP;
}

async function familyOf(
  task: SearchTask,
  walk: readonly Step[],
  shared: number,
  barredRows: ReadonlySet<number>,
): Promise<Family> {
  const cost = await costOf(walk, task.weights);
  const seen = new Set<number>();
  const repeat = walk.findIndex(({ start, end }) => seen.add(start).has(end));
  const isPath = repeat < 0;
  return { steps: isPath ? walk : walk.slice(0, repeat + 1), isPath, cost, shared, barredRows };
}

async function* split(task: SearchTask, family: Family, target: number): AsyncGenerator<Family> {
  const { steps } = family;
  const barredNodes = new Set(steps.slice(0, family.shared).map((step) => step.start));
  for (let shared = family.shared; shared < steps.length; shared++) {
    const source = steps[shared].start;
    barredNodes.add(source);
    const barredRows = new Set(shared === family.shared ? family.barredRows : NO_ROWS);
    for (const row of await rowsToBar(task, steps[shared], barredRows)) barredRows.add(row);
    const remaining = { ...task, minDepth: task.minDepth - shared, maxDepth: task.maxDepth - shared };
    const search = remaining.minDepth > 1 ? cheapestLongWalk : cheapestPath;
    const detour = await search(remaining, { source, target }, { barredNodes, barredRows });
    if (detour) yield await familyOf(task, [...steps.slice(0, shared), ...detour], shared, barredRows);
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
