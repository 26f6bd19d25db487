/** Every edge on some walk from a source to a target, once. Each is given as a path, with the ends of one such walk. */
import { OTHER_END } from '../edges/edge-graph.js';
import { allowsNoPath, type Path, type SearchTask } from './algorithm.js';
import { type Walk, Walks } from './graphs/walks.js';

/** For a node, the walks from it to a target. */
type WalksOnward = (node: number) => readonly Walk[];

export async function* allEdges(task: SearchTask): AsyncGenerator<Path> {
  if (allowsNoPath(task)) return;
  const { sources, onward } = await searchBackwards(task);
  const entries = new Map(sources.map((source, entry) => [source, entry]));
  /** For each pair of nodes, the walk with which the edges between them were given. */
  const givenWith = new Map<string, Walk>();
  const forward = new Walks(task, sources, 'forward');
  for (let next = forward.next; next; next = forward.next) {
    const walk = next;
    const fits = ({ length }: Walk) => isWithinBounds(walk.length + 1 + length, task);
    const edges = await forward.expandNext((node) => onward(node).some(fits));
    for (let row = 0; row < edges.size; row++) {
      const [start, end] = [walk.node, edges.columns[OTHER_END][row]];
      const rest = onward(end).find(fits);
      const pair = task.isUndirected && end < start ? `${end} ${start}` : `${start} ${end}`;
      if (!rest || (givenWith.get(pair) ?? walk) !== walk) continue;
      givenWith.set(pair, walk);
      const ends = { source: walk.origin, target: rest.origin };
      yield { sourceEntry: entries.get(walk.origin) ?? 0, steps: [{ start, end, edges, row }], ends };
    }
  }
}

function isWithinBounds(length: number, { minDepth, maxDepth }: SearchTask): boolean {
  return length >= minDepth && length <= maxDepth;
}

async function searchBackwards(task: SearchTask): Promise<{ sources: number[]; onward: WalksOnward }> {
  const { targets } = task;
  if (targets && !task.sources) {
    const { byNode } = await finish(new Walks(task, targets, 'backward'));
    return { sources: [...byNode.keys()], onward: (node) => byNode.get(node) ?? [] };
  }
  const sources = await listSources(task);
  if (!targets && task.minDepth === 1) return { sources, onward: (node) => [{ node, length: 0, origin: node }] };

  // Only the nodes that both sides reach matter, so the side that runs out first confines the other.
  const forward = new Walks({ ...task, minDepth: 1 }, sources, 'forward');
  const backward = new Walks(task, targets ?? (await finish(forward)).byNode.keys(), 'backward');
  await race(forward, backward);
  const { byNode } = await finish(backward, (node) => forward.byNode.has(node));
  return { sources, onward: (node) => byNode.get(node) ?? [] };
}

async function listSources({ sources, graph, deadline }: SearchTask): Promise<number[]> {
  if (sources) return [...sources];
  const starts: number[] = [];
  for await (const start of graph.starts()) {
    starts.push(start);
    await deadline.pause();
  }
  return starts;
}

/** Gives both searches the same work, until one of them is complete. */
async function race(first: Walks, second: Walks): Promise<void> {
  const runners = [
    { walks: first, work: await first.nextWork() },
    { walks: second, work: await second.nextWork() },
  ];
  while (first.next && second.next) {
    const runner = runners[0].work <= runners[1].work ? runners[0] : runners[1];
    await runner.walks.expandNext();
    runner.work += await runner.walks.nextWork();
  }
}

async function finish(walks: Walks, mayEnter?: (node: number) => boolean): Promise<Walks> {
  while (walks.next) await walks.expandNext(mayEnter);
  return walks;
}
