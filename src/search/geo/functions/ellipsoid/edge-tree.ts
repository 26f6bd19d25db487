/** The edges of a shape in nested discs on the ellipsoid, so that a search can pass over those far away. */
import { type Box, boxOf, type Line, type Parts, type Position } from '../../../../formats/geometry/geometry.js';
import { RADIANS_PER_DEGREE, stepsAlong } from './wgs84.js';

interface Disc {
  readonly box: Box;
  readonly centre: Position;
  /** In metres. Nothing below lies farther from the centre. */
  readonly radius: number;
}

/** A point is an edge that ends where it starts. */
export interface Edge extends Disc {
  readonly from: Position;
  readonly to: Position;
}

export type EdgeTree = Edge | (Disc & { readonly halves: readonly [EdgeTree, EdgeTree] });

/** An edge this short bends so little that its distance from a point has one minimum. */
const LONGEST_EDGE_DEGREES = 0.5;
/** No degree on WGS 84 is longer. */
const MOST_METRES_PER_DEGREE = 111_700;

/** More than the error, in degrees, of cutting an edge into steps. */
const ROUNDING = 1e-9;

/** There must be at least one part. */
export function edgeTreeOf({ points, lines, polygons }: Parts): EdgeTree {
  const ofLines = lines.concat(polygons.flat()).map((line) => joinInOrder(edgesOf(line)));
  return joinByPlace(ofLines.concat(points.map((point) => edgeOf(point, point))));
}

/** False only if no edge of one touches an edge of the other. */
export function mayTouch(one: EdgeTree, other: EdgeTree): boolean {
  const [first, second] = [one.box, other.box];
  const gap = Math.max(
    first.west - second.east,
    second.west - first.east,
    first.south - second.north,
    second.south - first.north,
  );
  if (gap > ROUNDING) return false;
  if ('halves' in one && (!('halves' in other) || one.radius >= other.radius)) {
    return one.halves.some((half) => mayTouch(half, other));
  }
  return !('halves' in other) || other.halves.some((half) => mayTouch(one, half));
}

function edgesOf(line: Line): Edge[] {
  const stops = line.flatMap((to, index) =>
    index === 0 ? [to] : stepsAlong(line[index - 1], to, LONGEST_EDGE_DEGREES),
  );
  return stops.slice(1).map((to, index) => edgeOf(stops[index], to));
}

function edgeOf(from: Position, to: Position): Edge {
  const { box, centre, radius } = discAround([from, to]);
  return { box, centre, radius, from, to };
}

function joinInOrder(trees: readonly EdgeTree[], start = 0, end = trees.length): EdgeTree {
  if (end - start === 1) return trees[start];
  const middle = (start + end) >>> 1;
  return join(joinInOrder(trees, start, middle), joinInOrder(trees, middle, end));
}

function joinByPlace(trees: readonly EdgeTree[], axis = 0): EdgeTree {
  if (trees.length === 1) return trees[0];
  const sorted = trees.toSorted((left, right) => left.centre[axis] - right.centre[axis]);
  const middle = trees.length >>> 1;
  return join(joinByPlace(sorted.slice(0, middle), 1 - axis), joinByPlace(sorted.slice(middle), 1 - axis));
}

function join(first: EdgeTree, second: EdgeTree): EdgeTree {
  const { box, centre, radius } = discAround([...cornersOf(first.box), ...cornersOf(second.box)]);
  return { box, centre, radius, halves: [first, second] };
}

function cornersOf({ west, south, east, north }: Box): Line {
  return [
    [west, south],
    [east, north],
  ];
}

function discAround(positions: Line): Disc {
  const box = boxOf(positions) as Box;
  const { west, south, east, north } = box;
  const widestLatitude = Math.max(0, south, -north);
  const width = (east - west) * Math.cos(widestLatitude * RADIANS_PER_DEGREE);
  const radius = (Math.hypot(width, north - south) / 2) * MOST_METRES_PER_DEGREE;
  return { box, centre: [(west + east) / 2, (south + north) / 2], radius };
}
