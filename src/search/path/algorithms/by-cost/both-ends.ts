/** The cheapest way between two nodes, by a search from each. The one that has read fewer edges goes next. */
import type { Ends, SearchTask, Step } from '../algorithm.js';
import { reversedSteps } from '../graphs/graph-views.js';
import { CheapestFirst, type CheapestFirstOptions, type Label, stepsTo, withAncestors } from './cheapest-first.js';
import { addCosts } from './costs.js';

/** What a path may not use. */
export interface Detour {
  /** The source is among them. */
  readonly barredNodes: ReadonlySet<number>;
  /** Rows of the source's outgoing edges. */
  readonly barredRows: ReadonlySet<number>;
}

/** It heeds `maxDepth`, but not `minDepth`. */
export async function cheapestPath(task: SearchTask, ends: Ends, detour?: Detour): Promise<Step[] | undefined> {
  const mayEnter = detour && ((node: number) => !detour.barredNodes.has(node));
  const meeting = (await new BothEnds(task, ends, { mayEnter, barredRows: detour?.barredRows }).meet()).at(0);
  return meeting && withoutCycles(stepsThrough(meeting));
}

/**
 * The cheapest walk within both bounds, where `minDepth` is at least 2. It may hold a node twice, though neither of its
 * ends. No path within the bounds costs less.
 */
export async function cheapestLongWalk(task: SearchTask, ends: Ends, detour: Detour): Promise<Step[] | undefined> {
  const mayEnter = (node: number) => node !== ends.target && !detour.barredNodes.has(node);
  const options = { mayEnter, barredRows: detour.barredRows, fullDepth: task.minDepth };
  const meeting = (await new BothEnds(task, ends, options).meet()).at(0);
  return meeting && stepsThrough(meeting);
}

/** Holds every node of every cheapest path within `maxDepth`. Empty if there is none. */
export async function cheapestCorridor(task: SearchTask, ends: Ends): Promise<Set<number>> {
  const meetings = await new BothEnds(task, ends, { keepsTies: true }).meet();
  const labels = withAncestors(meetings.flatMap(({ forward, backward }) => [forward, backward]));
  return new Set(Array.from(labels, (label) => label.node));
}

/** A label from each search, at the same node. */
interface Meeting {
  readonly forward: Label;
  readonly backward: Label;
}

function stepsThrough({ forward, backward }: Meeting): Step[] {
  return [...stepsTo(forward), ...reversedSteps(stepsTo(backward))];
}

interface Side {
  readonly search: CheapestFirst;
  /** The edges that it will have read after its next expansion. */
  work: number;
}

class BothEnds {
  readonly #forward: CheapestFirst;
  readonly #backward: CheapestFirst;
  #meetings: Meeting[] = [];
  #bestCost: number;

  constructor(
    private readonly task: SearchTask,
    { source, target }: Ends,
    private readonly options: CheapestFirstOptions,
  ) {
    this.#bestCost = task.weights ? Infinity : task.maxDepth;
    this.#forward = new CheapestFirst(task, source, 'forward', {
      ...options,
      onLabel: (forward) => {
        for (const backward of this.#backward.labelsAt(forward.node)) this.#consider(forward, backward);
      },
    });
    this.#backward = new CheapestFirst(task, target, 'backward', {
      ...options,
      barredRows: undefined,
      onLabel: (backward) => {
        for (const forward of this.#forward.labelsAt(backward.node)) this.#consider(forward, backward);
      },
    });
  }

  /** The cheapest meetings: all of them if ties are kept. */
  async meet(): Promise<Meeting[]> {
    // Only the forward search can tell which of the source's edges are barred.
    if (this.options.barredRows) await this.#forward.expandNext();
    // The forward search of a walk may not enter the target, so it must be met before that.
    if (this.options.fullDepth) await this.#backward.expandNext();
    const forward = { search: this.#forward, work: await this.#nextWork(this.#forward) };
    const backward = { search: this.#backward, work: await this.#nextWork(this.#backward) };
    while (this.#mayFindMore()) {
      const side: Side = forward.work <= backward.work ? forward : backward;
      await side.search.expandNext();
      side.work += await this.#nextWork(side.search);
    }
    return this.#meetings;
  }

  async #nextWork({ next, direction }: CheapestFirst): Promise<number> {
    return next ? 1 + (await this.task.graph.costAt(next.node, direction)) : 0;
  }

  /** A path that has not been met has an edge that neither search has read. */
  #mayFindMore(): boolean {
    const [forward, backward] = [this.#forward.next, this.#backward.next];
    if (!forward || !backward) return false;
    const least = addCosts(forward.cost, backward.cost) + this.#forward.leastWeight;
    return this.#isWanted(least);
  }

  #isWanted(cost: number): boolean {
    const takesEqual = this.options.keepsTies === true || this.#meetings.length === 0;
    return cost < this.#bestCost || (takesEqual && cost === this.#bestCost);
  }

  #consider(forward: Label, backward: Label): void {
    const cost = addCosts(forward.cost, backward.cost);
    const depth = forward.depth + backward.depth;
    if (depth < (this.options.fullDepth ?? 0) || depth > this.task.maxDepth || !this.#isWanted(cost)) return;
    if (cost < this.#bestCost) this.#meetings = [];
    this.#bestCost = cost;
    this.#meetings.push({ forward, backward });
  }
}

/** The two halves may cross on edges that weigh nothing. */
function withoutCycles(walk: readonly Step[]): Step[] {
  const lastDepartures = new Map(walk.map((step) => [step.start, step]));
  const target = walk[walk.length - 1].end;
  const path: Step[] = [];
  for (let node = walk[0].start; node !== target; node = path[path.length - 1].end) {
    path.push(lastDepartures.get(node) as Step);
  }
  return path;
}
