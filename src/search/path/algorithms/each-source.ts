import { allowsNoPath, type Path, type SearchTask, type Step } from './algorithm.js';
import { reversed, reversedSteps } from './graphs/graph-views.js';
import { addTo } from './graphs/lists-by-node.js';

/** Finds the paths from one source to the task's targets. */
export type SourceSearch = (source: number, task: SearchTask) => AsyncIterable<readonly Step[]>;

/** Runs a search for each source or, if there are fewer targets than sources, backwards for each target. */
export async function* searchEachSource(task: SearchTask, search: SourceSearch): AsyncGenerator<Path> {
  if (allowsNoPath(task)) return;
  const { graph, targets, deadline } = task;
  const sources = task.sources && [...task.sources];
  if (targets && targets.size < (sources?.length ?? Infinity)) {
    yield* searchEachTarget(task, sources, targets, search);
    return;
  }
  let sourceEntry = 0;
  for await (const source of sources ?? graph.starts()) {
    await deadline.pause();
    for await (const steps of search(source, task)) yield { sourceEntry, steps };
    sourceEntry++;
  }
}

async function* searchEachTarget(
  task: SearchTask,
  sources: readonly number[] | undefined,
  targets: ReadonlySet<number>,
  search: SourceSearch,
): AsyncGenerator<Path> {
  const entries = new Map<number, number[]>();
  sources?.forEach((source, entry) => addTo(entries, source, entry));
  const backwards = { ...task, graph: reversed(task.graph), targets: sources && new Set(sources) };
  for (const target of targets) {
    await task.deadline.pause();
    for await (const found of search(target, backwards)) {
      const steps = reversedSteps(found);
      for (const sourceEntry of entries.get(steps[0].start) ?? [0]) yield { sourceEntry, steps };
    }
  }
}
