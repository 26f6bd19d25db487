/** The algorithms that pick paths by their cost: the sum of their weights, or else their number of edges. */
import type { Path, SearchTask, Step } from './algorithm.js';
import { allPaths } from './all-paths.js';
import { cheapestCorridor, cheapestPath } from './by-cost/both-ends.js';
import {
  CheapestFirst,
  type CheapestFirstOptions,
  type Label,
  stepOf,
  stepsTo,
  withAncestors,
} from './by-cost/cheapest-first.js';
import { pathsByCost } from './by-cost/paths-by-cost.js';
import { searchEachSource } from './each-source.js';
import { StepGraph } from './graphs/step-graph.js';

/** Up to this many targets get a search from both ends each. More share one search from the source. */
const MOST_TARGETS_MET = 16;

export function anyPath(task: SearchTask): AsyncIterable<Path> {
  // Going deep finds a long path sooner than ruling out every short one does.
  return task.minDepth > 1 ? allPaths(onePerTarget(task)) : shortestPath({ ...task, weights: undefined });
}

export function shortestPath(task: SearchTask): AsyncIterable<Path> {
  return kShortestPaths(onePerTarget(task));
}

export function kShortestPaths(task: SearchTask): AsyncIterable<Path> {
  return searchEachSource(task, async function* (source, oriented) {
    for await (const cheapest of cheapestToEachTarget(source, oriented)) yield* pathsByCost(oriented, cheapest);
  });
}

export function allShortestPaths(task: SearchTask): AsyncIterable<Path> {
  return searchEachSource(task, async function* (source, oriented) {
    for await (const label of tiesAtEachTarget(source, oriented)) {
      let isAnyLongEnough = false;
      for await (const steps of tiedPaths(label, oriented)) {
        isAnyLongEnough = true;
        yield steps;
      }
      if (!isAnyLongEnough) yield* pathsByCost(oriented, stepsTo(label), true);
    }
  });
}

function onePerTarget(task: SearchTask): SearchTask {
  return { ...task, pathsPerTarget: Math.min(1, task.pathsPerTarget) };
}

function fewTargets(source: number, { targets }: SearchTask): number[] | undefined {
  return targets && targets.size <= MOST_TARGETS_MET ? [...targets].filter((target) => target !== source) : undefined;
}

async function* cheapestToEachTarget(source: number, task: SearchTask): AsyncGenerator<Step[]> {
  const targets = fewTargets(source, task);
  if (!targets) {
    for await (const label of settleTargets(source, task, {})) yield stepsTo(label);
    return;
  }
  for (const target of targets) {
    const steps = await cheapestPath(task, { source, target });
    if (steps) yield steps;
  }
}

async function* tiesAtEachTarget(source: number, task: SearchTask): AsyncGenerator<Label> {
  const targets = fewTargets(source, task);
  if (!targets) {
    yield* settleTargets(source, task, { keepsTies: true });
    return;
  }
  for (const target of targets) {
    // Both searches may have read an edge. Going through their nodes again from one side counts it once.
    const corridor = await cheapestCorridor(task, { source, target });
    if (corridor.size === 0) continue;
    const options = { keepsTies: true, mayEnter: (node: number) => corridor.has(node) };
    yield* settleTargets(source, { ...task, targets: new Set([target]) }, options);
  }
}

/** The cheapest label of each target, in order of cost, as soon as nothing can be added to it. */
async function* settleTargets(source: number, task: SearchTask, options: CheapestFirstOptions): AsyncGenerator<Label> {
  const { targets } = task;
  const search = new CheapestFirst(task, source, 'forward', options);
  // An edge that weighs nothing may bring another tie until the search has moved on to a higher cost.
  const mayTieLater = options.keepsTies === true && search.leastWeight === 0;
  const wanted = targets ? targets.size - Number(targets.has(source)) : Infinity;
  const settled = new Set<number>();
  const waiting: Label[] = [];
  for (let label = search.next; label; label = search.next) {
    const { node, cost } = label;
    if (waiting.length > 0 && cost > waiting[0].cost) yield* waiting.splice(0);
    if (node !== source && !settled.has(node) && (!targets || targets.has(node))) {
      settled.add(node);
      if (mayTieLater) waiting.push(label);
      else yield label;
    }
    if (settled.size === wanted && waiting.length === 0) return;
    await search.expandNext();
  }
  yield* waiting;
}

/** Each path along the ties that lead to a label. Those are labels, not nodes, since a node may have several. */
function tiedPaths(last: Label, task: SearchTask): AsyncIterable<Step[]> {
  const labels = [...withAncestors([last])];
  const numbers = new Map(labels.map((label, position) => [label, position + 1]));
  const numberOf = (label: Label) => numbers.get(label) as number;
  const links = labels.flatMap((label) =>
    (label.ties ?? []).map((tie) => ({ from: numberOf(tie.from), to: numberOf(label), step: stepOf(tie, label) })),
  );
  const origin = labels.find((label) => label.depth === 0) as Label;
  return new StepGraph(links).paths(numberOf(origin), new Set([numberOf(last)]), task);
}
