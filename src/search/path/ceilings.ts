/** Holds a search to the ceilings of its path node, and warns if they cut the result. */
import type { Path } from './algorithms/algorithm.js';
import type { EdgeGraph } from './edges/edge-graph.js';

/** Infinity where there is none. */
export interface Ceilings {
  readonly maxDepth: number;
  readonly maxPaths: number;
}

export interface Search<Found extends Path> {
  readonly graph: EdgeGraph;
  /** What the query asks for. */
  readonly maxDepth: number;
  find(graph: EdgeGraph, maxDepth: number): AsyncIterable<Found>;
}

/** Only a warning given before the first row reaches every client, so paths are held back up to this many edges. */
const MOST_STEPS_HELD = 200_000;
/** How many more edges may be read, to learn whether there are paths beyond the depth ceiling. */
const MOST_EDGES_PROBED = 100_000;

export function withinCeilings<Found extends Path>(
  search: Search<Found>,
  ceilings: Ceilings,
  warn: (message: string) => void,
): AsyncIterable<Found> {
  const mayCut = ceilings.maxDepth < search.maxDepth || ceilings.maxPaths < Infinity;
  return mayCut ? cutAndWarn(search, ceilings, warn) : search.find(search.graph, search.maxDepth);
}

async function* cutAndWarn<Found extends Path>(
  search: Search<Found>,
  { maxDepth, maxPaths }: Ceilings,
  warn: (message: string) => void,
): AsyncGenerator<Found> {
  const isShallower = maxDepth < search.maxDepth;
  const depthWarning = `paths of more than ${maxDepth} edges are left out, by the path index's mdlc:maxDepth`;
  let held: Found[] | undefined = [];
  let stepsHeld = 0;
  let count = 0;
  for await (const path of search.find(search.graph, Math.min(maxDepth, search.maxDepth))) {
    if (++count > maxPaths) {
      warn(`only the first ${maxPaths} paths are returned, by the path index's mdlc:maxPaths`);
      break;
    }
    if (!held) {
      yield path;
      continue;
    }
    held.push(path);
    stepsHeld += path.steps.length;
    if (stepsHeld > MOST_STEPS_HELD) {
      if (isShallower) warn(depthWarning);
      yield* held;
      held = undefined;
    }
  }
  if (!held) return;
  if (isShallower && (await mayHaveMorePaths(search, held.length))) warn(depthWarning);
  yield* held;
}

class ProbeExhausted extends Error {}

/** Searches again without the depth ceiling, but gives up before that costs much. */
async function mayHaveMorePaths(search: Search<Path>, known: number): Promise<boolean> {
  const { graph } = search;
  let edgesLeft = MOST_EDGES_PROBED;
  const metered: EdgeGraph = {
    starts: () => graph.starts(),
    costAt: (node, direction) => graph.costAt(node, direction),
    async edgesAt(node, direction) {
      edgesLeft -= 1 + (await graph.costAt(node, direction));
      if (edgesLeft < 0) throw new ProbeExhausted();
      return graph.edgesAt(node, direction);
    },
  };
  try {
    const paths = search.find(metered, search.maxDepth)[Symbol.asyncIterator]();
    for (let count = 0; count <= known; count++) {
      if ((await paths.next()).done) return false;
    }
    return true;
  } catch (error) {
    if (error instanceof ProbeExhausted) return true;
    throw error;
  }
}
