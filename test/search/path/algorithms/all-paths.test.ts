import { expect, test } from 'vitest';
import { Deadline } from '../../../../src/base/deadline.js';
import { allPaths } from '../../../../src/search/path/algorithms/all-paths.js';
import { rounds, seededRandom } from '../../../support/random.js';
import { DIAMONDS, graphOf } from './graphs.js';

/** Each path as its source, its target and the positions of its edges. */
async function search(graph, task, limit = Infinity) {
  const found = [];
  const defaults = { minDepth: 1, maxDepth: Infinity, pathsPerTarget: Infinity, deadline: new Deadline() };
  for await (const { steps } of allPaths({ graph, ...defaults, ...task })) {
    const edges = steps.map((step) => step.edges.columns[1][step.row]);
    if (found.push(`${steps[0].start}>${steps.at(-1).end}:${edges}`) === limit) break;
  }
  return found;
}

function bruteForce(edges, { sources, targets, maxDepth }) {
  const extend = (nodes, used) =>
    edges.flatMap(([start, end], index) => {
      if (start !== nodes.at(-1) || nodes.includes(end) || used.length === maxDepth) return [];
      const here = !targets || targets.has(end) ? [`${nodes[0]}>${end}:${[...used, index]}`] : [];
      return [...here, ...extend([...nodes, end], [...used, index])];
    });
  return (sources ?? [...new Set(edges.map(([start]) => start))]).flatMap((source) => extend([source], []));
}

function countByPair(paths, cap = Infinity) {
  const counts = {};
  for (const [pair] of paths.map((path) => path.split(':'))) counts[pair] = Math.min(cap, (counts[pair] ?? 0) + 1);
  return counts;
}

test('agrees with brute force on graphs with cycles and parallel edges', async () => {
  const random = seededRandom(7);
  for (let round = 0; round < rounds(600); round++) {
    const size = 2 + random.below(8);
    const node = () => 1 + random.below(size);
    const someNodes = () => new Set(random.list(1 + random.below(3), node));
    const edges = random.list(random.below(3 * size), () => [node(), node()]);
    const task = {
      sources: random.chance(0.8) ? [...someNodes()] : undefined,
      targets: random.chance(0.8) ? someNodes() : undefined,
      maxDepth: random.pick([Infinity, Infinity, 1, 2, 3, 4, 5, 6]),
      pathsPerTarget: random.pick([Infinity, Infinity, 1, 2, 5]),
    };
    const graph = graphOf(edges);
    // A high price holds back the search from the targets, as a large graph would.
    if (random.chance(0.5)) graph.costAt = () => random.pick([0, 2040, 4090]);
    const [found, all] = [await search(graph, task), bruteForce(edges, task)];
    const valid = new Set(all);
    expect(found, `round ${round}`).toEqual([...new Set(found)].filter((path) => valid.has(path)));
    expect(countByPair(found), `round ${round}`).toEqual(countByPair(all, task.pathsPerTarget));
  }
});

// prettier-ignore
const hugeSearches = [
  { name: 'a cap', task: { targets: [121], pathsPerTarget: 3 }, paths: 3 },
  { name: 'a cap for every node', task: { pathsPerTarget: 1 }, paths: 120 },
  { name: 'a cap, with one target that is never full', more: [[1, 200]], task: { targets: [121, 200], pathsPerTarget: 2 }, paths: 3 },
  { name: 'taking only the first paths', task: { targets: [121] }, limit: 5, paths: 5 },
  { name: 'a dead end', more: [[1, 200]], task: { targets: [200] }, paths: 1 },
  { name: 'a way out only through the path itself', more: [[121, 1], [1, 200]], task: { targets: [200] }, paths: 1 },
  { name: 'the same within a depth', more: [[121, 1], [1, 200]], task: { targets: [200], maxDepth: 100 }, paths: 1 },
  { name: 'a target just too far away', task: { targets: [121], maxDepth: 79 }, paths: 0 },
];
test.each(hugeSearches)('does not walk 40 diamonds, given $name', async ({ more = [], task, limit, paths }) => {
  const graph = graphOf([...DIAMONDS, ...more]);
  const targets = task.targets && new Set(task.targets);
  expect(await search(graph, { ...task, sources: [1], targets }, limit)).toHaveLength(paths);
  expect(graph.edgesRead).toBeLessThan(2000);
});

test('leaves the many other edges into a target unread', async () => {
  const graph = graphOf([[1, 2], [2, 3], ...Array.from({ length: 50_000 }, (_, index) => [10 + index, 3])]);
  expect(await search(graph, { sources: [1], targets: new Set([3]) })).toEqual(['1>3:0,1']);
  expect(graph.edgesRead).toBe(2);
});

test('stops when it is cancelled', async () => {
  const graph = graphOf(DIAMONDS);
  const signal = {
    get aborted() {
      return graph.edgesRead > 1000;
    },
  };
  await expect(search(graph, { sources: [1], deadline: new Deadline({ signal }) })).rejects.toThrow('cancelled');
});
