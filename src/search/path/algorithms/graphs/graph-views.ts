/** The same edges, walked another way. */
import { concatRows, filterRows } from '../../../../storage/rows/rows.js';
import { type Direction, type EdgeGraph, OTHER_END } from '../../edges/edge-graph.js';
import type { Step } from '../algorithm.js';

const OPPOSITE: Record<Direction, Direction> = { forward: 'backward', backward: 'forward' };

/** Each edge can be walked from either end. A loop still counts once. */
export function undirected(graph: EdgeGraph): EdgeGraph {
  return {
    async edgesAt(node) {
      const outgoing = await graph.edgesAt(node, 'forward');
      const incoming = await graph.edgesAt(node, 'backward');
      return concatRows([outgoing, filterRows(incoming, (row) => incoming.columns[OTHER_END][row] !== node)]);
    },
    costAt: async (node) => (await graph.costAt(node, 'forward')) + (await graph.costAt(node, 'backward')),
    starts: () => nodesOf(graph),
  };
}

export function reversed(graph: EdgeGraph): EdgeGraph {
  return {
    edgesAt: (node, direction) => graph.edgesAt(node, OPPOSITE[direction]),
    costAt: (node, direction) => graph.costAt(node, OPPOSITE[direction]),
    starts: () => nodesOf(graph),
  };
}

export function reversedSteps(steps: readonly Step[]): Step[] {
  return steps.map(({ start, end, edges, row }) => ({ start: end, end: start, edges, row })).reverse();
}

async function* nodesOf(graph: EdgeGraph): AsyncGenerator<number> {
  const seen = new Set<number>();
  for await (const start of graph.starts()) {
    const edges = await graph.edgesAt(start, 'forward');
    for (const node of [start, ...edges.columns[OTHER_END]]) {
      if (seen.has(node)) continue;
      seen.add(node);
      yield node;
    }
  }
}
