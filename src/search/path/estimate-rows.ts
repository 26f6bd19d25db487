/** A guess at the rows of a search, for the planner. It reads counts only: just the search itself could tell more. */
import type { Pattern } from '../../sparql/algebra/algebra.js';
import { subpatterns } from '../../sparql/algebra/traverse.js';
import type { QueryContext } from '../../sparql/extension.js';
import { PSOG } from '../../store/quads/quad-orders.js';
import { countIndexedEdges } from './edges/edge-index.js';
import type { PathParameters, Side } from './path-parameters.js';
import type { PathNode } from './path-settings.js';

const ASSUMED_DEGREE = 4;
/** Of a side whose pattern is no table. */
const ASSUMED_ENTRIES = 10;
/** Between two nodes, for the algorithms that do not enumerate. */
const PATHS_PER_PAIR: Readonly<Partial<Record<string, number>>> = {
  anyPath: 1,
  shortestPath: 1,
  longestPath: 1,
  allShortestPaths: 2,
};

/** @param feedOf The pattern that gives a side's variable its values, if there is one. */
export async function estimateRows(
  parameters: PathParameters,
  node: PathNode | undefined,
  feedOf: (variable: string) => Pattern | undefined,
  context: QueryContext,
): Promise<number> {
  const { algorithmName, edgePattern, cartesian, pathsPerTarget } = parameters;
  const edges = edgePattern ? await edgesOfPattern(edgePattern, context) : edgesOfNode(node, context);
  const nodes = Math.ceil(edges / ASSUMED_DEGREE);
  const diameter = Math.max(1, Math.log(nodes) / Math.log(ASSUMED_DEGREE));
  const maxDepth = Math.min(parameters.maxDepth, node?.settings.maxDepth ?? Infinity);
  const hops = Math.min(maxDepth, Math.max(parameters.minDepth, diameter));

  const [sources, targets] = [entriesOf(parameters.source, feedOf), entriesOf(parameters.target, feedOf)];
  const reached = Math.min(nodes, ASSUMED_DEGREE ** maxDepth);
  const isPaired = !cartesian && sources !== undefined && sources === targets;
  const pairs = isPaired ? sources : (sources ?? (targets === undefined ? nodes : reached)) * (targets ?? reached);
  const perPair = Math.min(pathsPerTarget, PATHS_PER_PAIR[algorithmName] ?? Math.min(edges, 2 ** hops));
  const rows = Math.min(pairs * perPair, node?.settings.maxPaths ?? Infinity) * hops;
  return Math.ceil(algorithmName === 'allEdges' ? Math.min(rows, edges) : rows);
}

/** Nothing if the side is unrestricted. */
function entriesOf(side: Side, feedOf: (variable: string) => Pattern | undefined): number | undefined {
  const feed = side.variable === undefined ? undefined : feedOf(side.variable);
  if (!feed) return side.constants?.length;
  return feed.kind === 'values' ? feed.rows.length : ASSUMED_ENTRIES;
}

function edgesOfNode(node: PathNode | undefined, { snapshot }: QueryContext): number {
  if (!node) return 0;
  return node.storesNothing ? snapshot.quads.size : countIndexedEdges(snapshot.section(node.sectionName));
}

/** As many as its most frequent predicate has triples. */
async function edgesOfPattern(pattern: Pattern, { snapshot, terms }: QueryContext): Promise<number> {
  let most = 1;
  for (const part of subpatterns(pattern)) {
    if (part.kind === 'values') most = Math.max(most, part.rows.length);
    if (part.kind === 'path') most = Math.max(most, snapshot.quads.size);
    for (const { predicate } of part.kind === 'bgp' ? part.triples : []) {
      const ids = predicate.termType === 'Variable' ? [] : [await terms.idOf(predicate)];
      most = Math.max(most, await snapshot.quads.tree(PSOG).count({ ids }));
    }
  }
  return most;
}
