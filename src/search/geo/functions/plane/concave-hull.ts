/** A hull without holes, by wearing away the long outer edges of a Delaunay triangulation (Duckham and others, 2008). */
import GeometryFactory from 'jsts/org/locationtech/jts/geom/GeometryFactory.js';
import DelaunayTriangulationBuilder from 'jsts/org/locationtech/jts/triangulate/DelaunayTriangulationBuilder.js';
import {
  type Geometry,
  type Line,
  partsOf,
  type Position,
  positionsOf,
} from '../../../../formats/geometry/geometry.js';
import { checkpoint } from './interruptible.js';
import { fromJts, type Jts, toJts } from './jts.js';
import { layersOf } from './layers.js';
import { convexHull } from './outlines.js';
import { unite } from './overlay.js';

/** An outer edge goes if it is this many times as long as the median edge. */
const LONG_EDGE = 2;

interface Side {
  readonly from: Position;
  readonly to: Position;
  /** The third corner of the triangle to its left. */
  readonly apex: Position;
  readonly length: number;
}

export function concaveHull(geometry: Geometry): Geometry {
  const triangles = triangulate(geometry);
  if (triangles.length === 0) return convexHull(geometry);
  const sides = new Map<string, Side>();
  for (const side of triangles.flatMap(sidesOf)) sides.set(keyOf(side.from, side.to), side);
  const lengths = Float64Array.from(sides.values(), ({ length }) => length).sort();
  const limit = LONG_EDGE * lengths[lengths.length >>> 1];

  const outer = [...sides.values()].filter(({ from, to }) => !sides.has(keyOf(to, from)));
  const nextOnOutline = new Map(outer.map(({ from, to }) => [String(from), to]));
  outer.sort((left, right) => right.length - left.length);
  for (const { from, to, apex, length } of outer) {
    // With its apex on the outline already, a triangle is all that holds two parts together.
    if (length <= limit || nextOnOutline.has(String(apex))) continue;
    nextOnOutline.set(String(from), apex).set(String(apex), to);
    for (const bared of [sides.get(keyOf(from, apex)), sides.get(keyOf(apex, to))]) if (bared) outer.push(bared);
  }

  const ring = [outer[0].from];
  while (ring.length <= nextOnOutline.size) ring.push(nextOnOutline.get(String(ring.at(-1))) as Position);
  // The triangles know only the corners, so the shape's own edges may run outside them.
  return fromJts(unite([toJts({ type: 'Polygon', coordinates: [ring] }), ...layersOf(geometry)]));
}

/** Each is a closed ring that runs anticlockwise. */
function triangulate(geometry: Geometry): Line[] {
  const sites = positionsOf(geometry);
  if (sites.length < 3) return [];
  const builder = new DelaunayTriangulationBuilder();
  builder.setSites(toJts({ type: 'MultiPoint', coordinates: sites }));
  return partsOf(fromJts(builder.getTriangles(new GeometryFactory()) as Jts)).polygons.map(([ring]) => ring);
}

function sidesOf(triangle: Line): Side[] {
  checkpoint();
  return [0, 1, 2].map((corner) => {
    const [from, to, apex] = [triangle[corner], triangle[corner + 1], triangle[(corner + 2) % 3]];
    return { from, to, apex, length: Math.hypot(to[0] - from[0], to[1] - from[1]) };
  });
}

function keyOf(from: Position, to: Position): string {
  checkpoint();
  return `${String(from)} ${String(to)}`;
}
