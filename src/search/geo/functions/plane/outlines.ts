/** Shapes that sum up another, worked out in the plane of longitude and latitude. */
import Centroid from 'jsts/org/locationtech/jts/algorithm/Centroid.js';
import ConvexHull from 'jsts/org/locationtech/jts/algorithm/ConvexHull.js';
import MinimumBoundingCircle from 'jsts/org/locationtech/jts/algorithm/MinimumBoundingCircle.js';
import IsSimpleOp from 'jsts/org/locationtech/jts/operation/IsSimpleOp.js';
import { boxOf, type Geometry, positionsOf } from '../../../../formats/geometry/geometry.js';
import { boundaryOf } from './intersection-matrix.js';
import { boxGeometry, collect, fromJts, type Jts, type JtsCoordinate, toJts, WORLD } from './jts.js';
import { intersection, type Layers, unite } from './overlay.js';

const CIRCLE_SIDES = 64;
const NO_POLYGON: Geometry = { type: 'Polygon', coordinates: [] };

export function envelope(geometry: Geometry): Geometry {
  const box = boxOf(positionsOf(geometry));
  return box ? boxGeometry(box) : NO_POLYGON;
}

export function convexHull(geometry: Geometry): Geometry {
  return fromJts(new ConvexHull(toJts(geometry)).getConvexHull() as Jts);
}

/** Of the pieces with the highest dimension. */
export function centroid(pieces: readonly Jts[]): Geometry {
  const centre = Centroid.getCentroid(collect(pieces)) as JtsCoordinate | null;
  return { type: 'Point', coordinates: centre ? [centre.x, centre.y] : [] };
}

export function boundary(layers: Layers): Geometry {
  return fromJts(layers.length === 1 ? boundaryOf(layers[0]) : unite(layers.map(boundaryOf)));
}

export function boundingCircle(geometry: Geometry): Geometry {
  const hull = convexHull(geometry);
  if (positionsOf(hull).length < 2) return hull;
  // It calls a method that geometries have only where jsts has patched all its prototypes.
  const circle = new MinimumBoundingCircle(Object.assign(toJts(hull), { convexHull: () => toJts(hull) }));
  const { x, y } = circle.getCentre() as JtsCoordinate;
  // The sides lie outside the circle, so that the polygon covers all that the circle does.
  const radius = ((circle.getRadius() as number) / Math.cos(Math.PI / CIRCLE_SIDES)) * (1 + 1e-9);
  const ring = Array.from({ length: CIRCLE_SIDES + 1 }, (_, corner) => {
    const angle = (2 * Math.PI * (corner % CIRCLE_SIDES)) / CIRCLE_SIDES;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
  return fromJts(intersection([toJts({ type: 'Polygon', coordinates: [ring] })], [WORLD]));
}

export function isSimple(geometry: Geometry): boolean {
  return new IsSimpleOp(toJts(geometry)).isSimple();
}
