import { EdgeTable } from '../../../../src/search/path/edges/edge-table.js';

/** Each edge's one property is its position. `edgesRead` counts what the search has asked for. */
export function graphOf(edges) {
  const column = (valueOf) => Uint32Array.from(edges, valueOf);
  const table = new EdgeTable(
    column(([start]) => start),
    column(([, end]) => end),
    [column((_, index) => index)],
  );
  return {
    edgesRead: 0,
    starts: () => table.starts(),
    costAt: (node, direction) => table.costAt(node, direction),
    edgesAt(node, direction) {
      const found = table.edgesAt(node, direction);
      this.edgesRead += found.size;
      return found;
    },
  };
}

/** 2^40 routes from node 1 to node 121. */
export const DIAMONDS = Array.from({ length: 40 }, (_, index) => 3 * index + 1).flatMap((top) => [
  [top, top + 1],
  [top, top + 2],
  [top + 1, top + 3],
  [top + 2, top + 3],
]);

/** `length` edges, through the nodes from 1001 on. */
export function chainBetween(source, target, length) {
  const nodes = [source, ...Array.from({ length: length - 1 }, (_, index) => 1001 + index), target];
  return nodes.slice(1).map((end, index) => [nodes[index], end]);
}
