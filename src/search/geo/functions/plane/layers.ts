/** Brings any shape into the form that the topological algorithms assume. */
import InteriorPointArea from 'jsts/org/locationtech/jts/algorithm/InteriorPointArea.js';
import IndexedPointInAreaLocator from 'jsts/org/locationtech/jts/algorithm/locate/IndexedPointInAreaLocator.js';
import Polygonizer from 'jsts/org/locationtech/jts/operation/polygonize/Polygonizer.js';
import IsValidOp from 'jsts/org/locationtech/jts/operation/valid/IsValidOp.js';
import { type Geometry, type Line, partsOf, type Rings } from '../../../../formats/geometry/geometry.js';
import { fromJts, type Jts, type JtsCoordinate, toJts } from './jts.js';
import { type Layers, splitByDimension, unite } from './overlay.js';

export const INTERIOR = 0;
export const BOUNDARY = 1;

export interface Locator {
  locate(coordinate: JtsCoordinate): number;
}

/** A point is inside if a ray from it crosses the rings an odd number of times, which needs no valid polygon. */
export function locatorOf(rings: Rings): Locator {
  return new IndexedPointInAreaLocator(toJts({ type: 'Polygon', coordinates: rings }));
}

export function layersOf(geometry: Geometry): Layers {
  const { points, lines, polygons } = partsOf(geometry);
  const layers = [
    areaOf(polygons),
    toJts({ type: 'MultiLineString', coordinates: lines.filter(hasLength) }),
    toJts({
      type: 'MultiPoint',
      coordinates: points.concat(lines.filter((line) => !hasLength(line)).map(([at]) => at)),
    }),
  ].filter((layer) => !layer.isEmpty());
  return layers.length > 1 ? splitByDimension(fromJts(unite(layers))) : layers;
}

function hasLength(line: Line): boolean {
  return line.some(([x, y]) => x !== line[0][0] || y !== line[0][1]);
}

function areaOf(polygons: readonly Rings[]): Jts {
  const whole = toJts({ type: 'MultiPolygon', coordinates: polygons });
  return isValid(whole) ? whole : unite(polygons.flatMap(validPieces));
}

/** Cuts the plane along the rings, and keeps the faces that are inside. */
function validPieces(rings: Rings): Jts[] {
  const polygon = toJts({ type: 'Polygon', coordinates: rings });
  if (isValid(polygon)) return [polygon];
  const polygonizer = new Polygonizer();
  polygonizer.add(unite([toJts({ type: 'MultiLineString', coordinates: rings.filter(hasLength) })]));
  const faces = (polygonizer.getPolygons() as { toArray(): Jts[] }).toArray();
  const locator = locatorOf(rings);
  return faces.filter((face) => locator.locate(InteriorPointArea.getInteriorPoint(face)) === INTERIOR);
}

function isValid(shape: Jts): boolean {
  return new IsValidOp(shape).isValid();
}
