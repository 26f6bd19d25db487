import { describe, expect, test } from 'vitest';
import { Deadline } from '../../../../src/base/deadline.js';
import { allEdges } from '../../../../src/search/path/algorithms/all-edges.js';
import { allPaths } from '../../../../src/search/path/algorithms/all-paths.js';
import { undirected } from '../../../../src/search/path/algorithms/graphs/graph-views.js';
import { longestPath } from '../../../../src/search/path/algorithms/longest-path.js';
import {
  allShortestPaths,
  anyPath,
  kShortestPaths,
  shortestPath,
} from '../../../../src/search/path/algorithms/shortest-paths.js';
import { rounds, seededRandom } from '../../../support/random.js';
import { chainBetween, DIAMONDS, graphOf } from './graphs.js';

const ALGORITHMS = { allPaths, anyPath, shortestPath, allShortestPaths, kShortestPaths, longestPath, allEdges };
const ROUNDS = rounds(100);

/** An edge is its start, its end, and its weight in tenths, so that ties depend on how sums are rounded. */
async function search(algorithm, edges, { isWeighted, graph = graphOf(edges), limit, ...task }) {
  const weights = { of: ({ columns }) => Float64Array.from(columns[1], (index) => edges[index][2] / 10) };
  const paths = algorithm({
    graph: task.isUndirected ? undirected(graph) : graph,
    weights: isWeighted ? weights : undefined,
    minDepth: 1,
    maxDepth: Infinity,
    pathsPerTarget: Infinity,
    deadline: new Deadline(),
    ...task,
  });
  const found = [];
  for await (const { steps, ends, sourceEntry } of paths) {
    const moves = steps.map(({ start, end, edges, row }) => ({ start, end, index: edges.columns[1][row] }));
    if (found.push({ moves, ends, sourceEntry }) === limit) break;
  }
  return found;
}

function randomCase(random) {
  const size = 2 + random.below(7);
  const node = () => 1 + random.below(size);
  const someNodes = () => new Set(random.list(1 + random.below(4), node));
  const isUndirected = random.chance(0.25);
  const weights = random.pick([
    [0, 0, 1],
    [0, 1, 2, 3],
    [1, 2, 3, 9],
  ]);
  // With few edges that lead back, or none, many paths share their last nodes.
  const shareInOrder = random.pick([0, 0, 0.8, 1]);
  const ends = () => (random.chance(shareInOrder) ? [node(), node()].sort() : [node(), node()]);
  const edges = random.list(random.below((isUndirected ? 2 : 3) * size), () => [...ends(), random.pick(weights)]);
  // Many targets are searched in another way than a few.
  const absentNodes = random.list(random.pick([0, 0, 20]), (index) => 100 + index);
  const task = {
    isUndirected,
    isWeighted: random.chance(0.6),
    sources: random.chance(0.8) ? [...someNodes()] : undefined,
    targets: random.chance(0.8) ? new Set([...someNodes(), ...absentNodes]) : undefined,
    minDepth: random.pick([1, 1, 1, 2, 3, 4, 5]),
    maxDepth: random.pick([Infinity, Infinity, 1, 2, 3, 4, 5]),
    pathsPerTarget: random.pick([Infinity, Infinity, 1, 2, 5]),
  };
  return { edges, task };
}

function movesOf(edges, { isUndirected }) {
  const moves = edges.map(([start, end], index) => ({ start, end, index }));
  const back = moves.filter(({ start, end }) => isUndirected && start !== end);
  return [...moves, ...back.map(({ start, end, index }) => ({ start: end, end: start, index }))];
}

const sourcesOf = (moves, { sources }) => sources ?? [...new Set(moves.map((move) => move.start))];

function everyPath(edges, task) {
  const moves = movesOf(edges, task);
  const extend = (nodes, path) =>
    moves.flatMap((move) => {
      if (move.start !== nodes.at(-1) || nodes.includes(move.end) || path.length === task.maxDepth) return [];
      const longer = [...path, move];
      const counts = longer.length >= task.minDepth && (task.targets?.has(move.end) ?? true);
      return [...(counts ? [longer] : []), ...extend([...nodes, move.end], longer)];
    });
  return sourcesOf(moves, task).flatMap((source) => extend([source], []));
}

/** From the sorted costs of all paths of a pair to those of the paths that are due. */
const DUE = {
  allPaths: (costs, cap) => costs.slice(0, cap),
  anyPath: (costs) => costs.slice(0, 1),
  shortestPath: (costs) => costs.slice(0, 1),
  allShortestPaths: (costs, cap) => costs.filter((cost) => cost === costs[0]).slice(0, cap),
  kShortestPaths: (costs, cap) => costs.slice(0, cap),
  longestPath: (costs) => costs.slice(-1),
};

test.each(Object.keys(DUE))('%s agrees with brute force', { timeout: 60_000 }, async (name) => {
  const random = seededRandom(11);
  for (let round = 0; round < ROUNDS; round++) {
    const { edges, task } = randomCase(random);
    const weightOf = ({ index }) => (task.isWeighted ? edges[index][2] : 1);
    const costOf = (path) =>
      ['allPaths', 'anyPath'].includes(name) ? 0 : path.reduce((sum, move) => sum + weightOf(move), 0);
    const costsByPair = (paths, select) => {
      const costs = {};
      for (const path of paths) (costs[`${path[0].start}>${path.at(-1).end}`] ??= []).push(costOf(path));
      return Object.fromEntries(Object.entries(costs).map(([pair, list]) => [pair, select(list)]));
    };
    const all = everyPath(edges, task);
    const found = await search(ALGORITHMS[name], edges, task);
    const paths = found.map(({ moves }) => moves);
    const valid = new Set(all.map((path) => JSON.stringify(path)));

    // Taking each out of the set also catches a repeat.
    expect(
      paths.filter((path) => !valid.delete(JSON.stringify(path))),
      `round ${round}`,
    ).toEqual([]);
    const due = costsByPair(all, (costs) =>
      DUE[name](
        costs.sort((a, b) => a - b),
        task.pathsPerTarget,
      ),
    );
    expect(
      costsByPair(paths, (costs) => costs),
      `round ${round}`,
    ).toEqual(due);
    if (task.sources)
      expect(found.map(({ sourceEntry }) => task.sources[sourceEntry])).toEqual(paths.map(([first]) => first.start));
  }
});

/** Each `source target edge` such that a walk within the bounds holds the edge. The walks grow an edge at a time. */
function edgesOnWalks(edges, task) {
  const moves = movesOf(edges, task);
  const found = new Set();
  for (const source of sourcesOf(moves, task)) {
    let usedTo = new Map([[source, new Set()]]);
    for (let length = 1; length <= Math.min(task.maxDepth, 20); length++) {
      const next = new Map();
      for (const { start, end, index } of moves.filter((move) => usedTo.has(move.start))) {
        next.set(end, new Set([...(next.get(end) ?? []), ...usedTo.get(start), index]));
      }
      usedTo = next;
      for (const [node, used] of length >= task.minDepth ? usedTo : []) {
        if (task.targets?.has(node) ?? true) for (const index of used) found.add(`${source} ${node} ${index}`);
      }
    }
  }
  return found;
}

test('allEdges agrees with brute force', { timeout: 60_000 }, async () => {
  const random = seededRandom(12);
  for (let round = 0; round < ROUNDS; round++) {
    const { edges, task } = randomCase(random);
    const due = edgesOnWalks(edges, task);
    const found = await search(allEdges, edges, task);
    const dueEdges = new Set([...due].map((entry) => Number(entry.split(' ')[2])));
    expect(found.map(({ moves }) => moves[0].index).sort(), `round ${round}`).toEqual([...dueEdges].sort());
    expect(found.filter(({ ends, moves }) => !due.has(`${ends.source} ${ends.target} ${moves[0].index}`))).toEqual([]);
  }
});

describe.each(Object.keys(ALGORITHMS))('%s', (name) => {
  const algorithm = ALGORITHMS[name];
  const between = (source, target) => ({ sources: [source], targets: new Set([target]) });

  test.each([false, true])('does not walk 40 diamonds for a first answer (weighted: %s)', async (isWeighted) => {
    const edges = DIAMONDS.map((edge) => [...edge, 0]);
    const graph = graphOf(edges);
    expect(await search(algorithm, edges, { ...between(1, 121), graph, isWeighted, limit: 1 })).toHaveLength(1);
    expect(graph.edgesRead).toBeLessThan(2000);
  });

  test.each([
    ['no path is that long', [], { minDepth: 81 }, 0],
    ['the lengths skip the bounds', chainBetween(1, 121, 90), { minDepth: 81, maxDepth: 89 }, 0],
    ['one path is long enough', chainBetween(1, 121, 90), { minDepth: 81 }, 90],
    ['it is also the costliest', chainBetween(1, 121, 90), { minDepth: 81, isWeighted: true }, 90],
    ['any node may end it', chainBetween(1, 121, 90), { minDepth: 90, targets: undefined }, 90],
    ['a cycle lies on it', [...chainBetween(1, 121, 90), [1002, 1001]], { minDepth: 81, maxDepth: 90 }, 90],
  ])('does not try the 2^40 paths below minDepth when %s', async (_, more, bounds, length) => {
    const edges = [...DIAMONDS, ...more].map((edge) => [...edge, 1]);
    const graph = graphOf(edges);
    const signal = {
      get aborted() {
        return graph.edgesRead > 100_000;
      },
    };
    const task = { ...between(1, 121), ...bounds, graph, deadline: new Deadline({ signal }) };
    expect((await search(algorithm, edges, task)).flatMap(({ moves }) => moves)).toHaveLength(length);
  });

  test('leaves the many other edges into a target unread', async () => {
    const edges = [[1, 2], [2, 3], ...Array.from({ length: 5000 }, (_, index) => [10 + index, 3])];
    const graph = graphOf(edges);
    const found = await search(algorithm, edges, { ...between(1, 3), graph });
    expect(found.flatMap(({ moves }) => moves.map((move) => move.index))).toEqual([0, 1]);
    // Only a search that needs every walk into the target reads them.
    expect(graph.edgesRead).toBeLessThan(['allEdges', 'longestPath'].includes(name) ? 5020 : 20);
  });

  test('follows a path that is deeper than the call stack', { timeout: 30_000 }, async () => {
    const edges = Array.from({ length: 12_000 }, (_, index) => [index + 1, index + 2]);
    const found = await search(algorithm, edges, { ...between(1, 12_001), pathsPerTarget: 1 });
    expect(found.flatMap(({ moves }) => moves)).toHaveLength(12_000);
  });

  test('stops when it is cancelled', async () => {
    const graph = graphOf(DIAMONDS);
    const signal = {
      get aborted() {
        return graph.edgesRead > 20;
      },
    };
    const task = { ...between(1, 121), graph, deadline: new Deadline({ signal }) };
    await expect(search(algorithm, DIAMONDS, task)).rejects.toThrow('cancelled');
    expect(graph.edgesRead).toBeLessThan(30);
  });
});

test.each(['anyPath', 'shortestPath', 'allShortestPaths'])('%s meets in the middle', async (name) => {
  // A tree that branches ten ways, four times. From its root alone, 11,110 edges would be read.
  const edges = Array.from({ length: 11_110 }, (_, index) => [1 + Math.floor(index / 10), index + 2]);
  const graph = graphOf(edges);
  expect(await search(ALGORITHMS[name], edges, { graph, sources: [1], targets: new Set([11_111]) })).toHaveLength(1);
  expect(graph.edgesRead).toBeLessThan(100);
});

test('shortestPath reaches minDepth without listing the shorter paths', async () => {
  const nodes = Array.from({ length: 20 }, (_, index) => index + 1);
  const clique = nodes.flatMap((start) => nodes.map((end) => [start, end]));
  const [{ moves }] = await search(shortestPath, clique, { sources: [1], targets: new Set([2]), minDepth: 12 });
  expect(moves).toHaveLength(12);
});

test('shortestPath does not circle to reach a minDepth beyond the number of nodes', async () => {
  const edges = [...chainBetween(1, 2, 3), [1002, 1001]];
  const graph = graphOf(edges);
  expect(await search(shortestPath, edges, { graph, sources: [1], targets: new Set([2]), minDepth: 1e9 })).toEqual([]);
  expect(graph.edgesRead).toBeLessThan(30);
});
