/** Buffers in metres. A shape's edges are buffered in pieces, each on a map of its own that is nearly true to scale. */
import BufferOp from 'jsts/org/locationtech/jts/operation/buffer/BufferOp.js';
import { type Geometry, partsOf, type Position } from '../../../../formats/geometry/geometry.js';
import type { Operand } from '../operand.js';
import { fromJts, type Jts, toJts, WORLD } from '../plane/jts.js';
import { difference, unite } from '../plane/overlay.js';
import type { Edge, EdgeTree } from './edge-tree.js';
import { LocalMap } from './local-map.js';

const PIECE_RADIUS = 200_000;
const SIDES_PER_QUARTER = 16;
const TOLERANCE_SHARE = 0.0005;
/** A local map ends at the antipode, some 20,000 km away. */
const WHOLE_EARTH_RADIUS = 19_750_000;

/** A negative radius shrinks polygons, and leaves nothing of lines and points. */
export function buffer(operand: Operand, metres: number, checkDeadline: () => void): Geometry {
  const areas = operand.layers.filter((layer) => layer.getDimension() === 2);
  if (!operand.shape.box || (metres <= 0 && areas.length === 0)) return { type: 'Polygon', coordinates: [] };
  if (metres === 0) return fromJts(unite(areas));
  const margin = unite(
    piecesOf(operand.edges).flatMap((piece) => {
      checkDeadline();
      return marginOf(piece, Math.abs(metres));
    }),
  );
  return fromJts(metres > 0 ? unite([...areas, margin]) : difference(areas, [margin]));
}

function marginOf(piece: EdgeTree, metres: number): Jts[] {
  if (metres > WHOLE_EARTH_RADIUS) return [WORLD];
  const map = new LocalMap(piece.centre, metres * TOLERANCE_SHARE);
  const geometries = chainsOf(edgesIn(piece), map).map((coordinates): Geometry => ({
    type: 'LineString',
    coordinates,
  }));
  const margin = BufferOp.bufferOp(toJts({ type: 'GeometryCollection', geometries }), metres, SIDES_PER_QUARTER) as Jts;
  return partsOf(fromJts(margin)).polygons.map((rings) => map.unprojectPolygon(rings));
}

/** Projects the edges, and joins those that follow each other. */
function chainsOf(edges: readonly Edge[], map: LocalMap): Position[][] {
  const chains: Position[][] = [];
  edges.forEach(({ from, to }, index) => {
    const [start, ...rest] = map.projectEdge(from, to);
    if (edges[index - 1]?.to !== from) chains.push([start]);
    chains[chains.length - 1].push(...rest);
  });
  return chains;
}

function piecesOf(tree: EdgeTree): EdgeTree[] {
  return 'halves' in tree && tree.radius > PIECE_RADIUS ? tree.halves.flatMap(piecesOf) : [tree];
}

function edgesIn(tree: EdgeTree): Edge[] {
  return 'halves' in tree ? tree.halves.flatMap(edgesIn) : [tree];
}
