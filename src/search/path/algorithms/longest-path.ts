/**
 * The costliest path to each target. A path never comes back to a strongly connected component that it has left, so
 * only the best routes into each component are carried on. Paths are tried one by one only within a component, where
 * the problem is NP-hard. A graph without cycles takes one pass.
 */
import type { Path, SearchTask, Step } from './algorithm.js';
import { allEdges } from './all-edges.js';
import { addCosts, costOf } from './by-cost/costs.js';
import { searchEachSource } from './each-source.js';
import { addTo, type ListsByNode } from './graphs/lists-by-node.js';
import { StepGraph } from './graphs/step-graph.js';
import { strongComponents } from './graphs/strong-components.js';

/** A path from the source: the route `before`, and then `steps`. */
interface Route {
  readonly before?: Route;
  readonly steps: readonly Step[];
  readonly cost: number;
  readonly depth: number;
}

export function longestPath(task: SearchTask): AsyncIterable<Path> {
  return searchEachSource(task, (source, oriented) => new LongestPaths(source, oriented).find());
}

class LongestPaths {
  readonly #outgoing: ListsByNode<Step> = new Map();
  /** For each node, the costliest route of each depth that the bounds tell apart. */
  readonly #routes = new Map<number, Map<number, Route>>();

  constructor(
    private readonly source: number,
    private readonly task: SearchTask,
  ) {
    this.#routes.set(source, new Map([[0, { steps: [], cost: 0, depth: 0 }]]));
  }

  async *find(): AsyncGenerator<Step[]> {
    await this.#readEdges();
    for (const component of await strongComponents(this.source, this.#outgoing, this.task.deadline)) {
      if (component.size > 1) await this.#cross(component);
      for (const node of component) {
        await this.task.deadline.pause();
        const routes = this.#routesTo(node);
        const longEnough = this.#isTarget(node) ? routes.filter((route) => route.depth >= this.task.minDepth) : [];
        if (longEnough.length > 0) yield stepsOf(longEnough.reduce(costlier));
        for (const step of this.#stepsFrom(node)) {
          if (!component.has(step.end)) await this.#extend(routes, [step]);
        }
        this.#routes.delete(node);
      }
    }
  }

  async #readEdges(): Promise<void> {
    const { source, task } = this;
    for await (const { steps } of allEdges({ ...task, sources: [source], minDepth: 1, isUndirected: false })) {
      const [step] = steps;
      const leavesOnlyTarget = task.targets?.size === 1 && task.targets.has(step.start);
      if (step.end !== source && !leavesOnlyTarget) addTo(this.#outgoing, step.start, step);
    }
  }

  /** Carries the routes that enter a component to its targets and its exits. */
  async #cross(component: ReadonlySet<number>): Promise<void> {
    const nodes = [...component];
    const inner = nodes.flatMap((node) => this.#stepsFrom(node)).filter((step) => component.has(step.end));
    const graph = new StepGraph(inner.map((step) => ({ from: step.start, to: step.end, step })));
    const isExit = (node: number) => this.#stepsFrom(node).some((step) => !component.has(step.end));
    const goals = new Set(nodes.filter((node) => this.#isTarget(node) || isExit(node)));
    const entrances = nodes.map((node) => ({ node, routes: this.#routesTo(node) }));
    for (const { node, routes } of entrances.filter((entrance) => entrance.routes.length > 0)) {
      const leastDepth = routes.reduce((least, route) => Math.min(least, route.depth), Infinity);
      const bounds = { ...this.task, minDepth: 1, maxDepth: this.task.maxDepth - leastDepth, pathsPerTarget: Infinity };
      for await (const steps of graph.paths(node, goals, bounds)) await this.#extend(routes, steps);
    }
  }

  async #extend(routes: readonly Route[], steps: readonly Step[]): Promise<void> {
    const { weights, minDepth, maxDepth } = this.task;
    const end = steps[steps.length - 1].end;
    const added = await costOf(steps, weights);
    const best = this.#routes.get(end) ?? new Map<number, Route>();
    this.#routes.set(end, best);
    for (const before of routes) {
      const route = { before, steps, cost: addCosts(before.cost, added), depth: before.depth + steps.length };
      if (route.depth > maxDepth) continue;
      const depthClass = maxDepth === Infinity ? Math.min(route.depth, minDepth) : route.depth;
      best.set(depthClass, costlier(best.get(depthClass) ?? route, route));
    }
  }

  #isTarget(node: number): boolean {
    return this.task.targets?.has(node) ?? true;
  }

  #routesTo(node: number): Route[] {
    return [...(this.#routes.get(node)?.values() ?? [])];
  }

  #stepsFrom(node: number): readonly Step[] {
    return this.#outgoing.get(node) ?? [];
  }
}

function costlier(first: Route, second: Route): Route {
  return second.cost > first.cost ? second : first;
}

function stepsOf(last: Route): Step[] {
  const parts: (readonly Step[])[] = [];
  for (let route: Route | undefined = last; route; route = route.before) parts.push(route.steps);
  return parts.reverse().flat();
}
