/** The shortest way between two shapes on the ellipsoid, by branch and bound over their edges. */
import type { Position } from '../../../../formats/geometry/geometry.js';
import type { Operand } from '../operand.js';
import { RELATIONS } from '../plane/relations.js';
import type { Edge, EdgeTree } from './edge-tree.js';
import { along, geodesicBetween, metresBetween, RADIANS_PER_DEGREE, scaleAt } from './wgs84.js';

const REFINEMENTS = 12;
const SETTLED_SHARE = 1e-10;

/** In metres. Nothing if a shape is empty. */
export function distance(left: Operand, right: Operand, checkDeadline: () => void): number | undefined {
  const [first, second] = [left.shape, right.shape];
  if (!first.box || !second.box) return undefined;
  if (first.geometry.type === 'Point' && second.geometry.type === 'Point') {
    return metresBetween(first.geometry.coordinates, second.geometry.coordinates);
  }
  if (RELATIONS.sfIntersects(left, right)) return 0;

  let least = Infinity;
  const search = (one: EdgeTree, other: EdgeTree): void => {
    if ('halves' in other && (!('halves' in one) || other.radius > one.radius)) return search(other, one);
    if (!('halves' in one)) {
      checkDeadline();
      least = Math.min(least, betweenEdges(one, other as Edge));
      return;
    }
    const gaps = one.halves.map((half) => metresBetween(half.centre, other.centre) - half.radius - other.radius);
    for (const index of gaps[0] <= gaps[1] ? [0, 1] : [1, 0]) {
      if (Math.max(0, gaps[index]) < least) search(one.halves[index], other);
    }
  };
  search(left.edges, right.edges);
  return least;
}

/** Short edges that do not cross are nearest at an end of one of them. */
function betweenEdges(one: Edge, other: Edge): number {
  if (one.radius === 0) return toEdge(one.from, other);
  if (other.radius === 0) return toEdge(other.from, one);
  return Math.min(toEdge(one.from, other), toEdge(one.to, other), toEdge(other.from, one), toEdge(other.to, one));
}

/** Finds, by false position, where the geodesic from the point meets the edge at a right angle. */
function toEdge(point: Position, edge: Edge): number {
  if (edge.radius === 0) return metresBetween(point, edge.from);
  let [low, high] = [probe(point, edge, 0), probe(point, edge, 1)];
  let least = Math.min(low.metres, high.metres);
  for (let round = 0; round < REFINEMENTS && low.slope < 0 && high.slope > 0; round++) {
    const share = low.share + ((high.share - low.share) * low.slope) / (low.slope - high.slope);
    const next = probe(point, edge, share);
    least = Math.min(least, next.metres);
    if (Math.min(share - low.share, high.share - share) < SETTLED_SHARE) break;
    if (next.slope < 0) low = next;
    else high = next;
  }
  return least;
}

/** The slope is that of the squared distance, which is close to linear along the edge. */
function probe(point: Position, { from, to }: Edge, share: number): { share: number; metres: number; slope: number } {
  const position = along(from, to, share);
  const { metres, arrival } = geodesicBetween(point, position);
  const { east, north } = scaleAt(position[1]);
  const heading = arrival * RADIANS_PER_DEGREE;
  const rate = Math.sin(heading) * east * (to[0] - from[0]) + Math.cos(heading) * north * (to[1] - from[1]);
  return { share, metres, slope: metres * rate };
}
