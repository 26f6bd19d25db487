/** The way into jsts and back. Its own declarations are nearly all `any`, so the parts in use are typed here. */
import Exception from 'jsts/java/lang/Exception.js';
import Coordinate from 'jsts/org/locationtech/jts/geom/Coordinate.js';
import GeometryFactory from 'jsts/org/locationtech/jts/geom/GeometryFactory.js';
import { type Box, type Geometry, type Line, membersOf, type Position } from '../../../../formats/geometry/geometry.js';

export interface JtsCoordinate {
  readonly x: number;
  readonly y: number;
}

export interface Jts {
  getGeometryType(): Geometry['type'] | 'LinearRing';
  getDimension(): number;
  isEmpty(): boolean;
  getCoordinates(): JtsCoordinate[];
  getNumGeometries(): number;
  getGeometryN(index: number): Jts;
  getExteriorRing(): Jts;
  getNumInteriorRing(): number;
  getInteriorRingN(index: number): Jts;
}

type Creator = `create${Geometry['type'] | 'LinearRing'}`;
const factory = new GeometryFactory() as unknown as Record<Creator, (...parts: unknown[]) => Jts>;

export function isJtsFailure(error: unknown): error is Error {
  return error instanceof Exception;
}

export function coordinateOf([x, y]: Position): JtsCoordinate {
  return new Coordinate(x, y);
}

export function collect(members: readonly Jts[]): Jts {
  return factory.createGeometryCollection(members);
}

/** Z, M and empty members are left behind. */
export function toJts(geometry: Geometry): Jts {
  switch (geometry.type) {
    case 'Point':
      return geometry.coordinates.length === 0
        ? factory.createPoint()
        : factory.createPoint(coordinateOf(geometry.coordinates));
    case 'LineString':
      return factory.createLineString(geometry.coordinates.map(coordinateOf));
    case 'Polygon': {
      const [shell, ...holes] = geometry.coordinates.map((ring) => factory.createLinearRing(ring.map(coordinateOf)));
      return shell ? factory.createPolygon(shell, holes) : factory.createPolygon();
    }
    default: {
      const members = membersOf(geometry).map(toJts);
      return factory[`create${geometry.type}`](members.filter((member) => !member.isEmpty()));
    }
  }
}

export function fromJts(shape: Jts): Geometry {
  const type = shape.getGeometryType();
  const members = () => Array.from({ length: shape.getNumGeometries() }, (_, index) => shape.getGeometryN(index));
  switch (type) {
    case 'Point':
      return { type, coordinates: lineOf(shape)[0] ?? [] };
    case 'LineString':
    case 'LinearRing':
      return { type: 'LineString', coordinates: lineOf(shape) };
    case 'MultiPoint':
      return { type, coordinates: lineOf(shape) };
    case 'Polygon':
      return { type, coordinates: ringsOf(shape) };
    case 'MultiLineString':
      return { type, coordinates: members().map(lineOf) };
    case 'MultiPolygon':
      return { type, coordinates: members().map(ringsOf) };
    case 'GeometryCollection':
      return { type, geometries: members().map(fromJts) };
    default:
      return type satisfies never;
  }
}

/** A box without width or height is a line or a point. */
export function boxGeometry({ west, south, east, north }: Box): Geometry {
  const [low, high] = [
    [west, south],
    [east, north],
  ];
  if (west === east && south === north) return { type: 'Point', coordinates: low };
  if (west === east || south === north) return { type: 'LineString', coordinates: [low, high] };
  return { type: 'Polygon', coordinates: [[low, [east, south], high, [west, north], low]] };
}

export const WORLD = toJts(boxGeometry({ west: -180, south: -90, east: 180, north: 90 }));

function lineOf(shape: Jts): Line {
  return shape.getCoordinates().map(({ x, y }) => [x, y]);
}

/** The outer ring runs anticlockwise and holes run clockwise, as Simple Features and GeoJSON ask. */
function ringsOf(polygon: Jts): Line[] {
  if (polygon.isEmpty()) return [];
  const holes = Array.from({ length: polygon.getNumInteriorRing() }, (_, index) => polygon.getInteriorRingN(index));
  return [polygon.getExteriorRing(), ...holes]
    .map(lineOf)
    .map((ring, index) => (isAnticlockwise(ring) === (index === 0) ? ring : ring.toReversed()));
}

function isAnticlockwise(ring: Line): boolean {
  let sum = 0;
  for (let index = 1; index < ring.length; index++) {
    sum += (ring[index - 1][0] - ring[index][0]) * (ring[index - 1][1] + ring[index][1] - 2 * ring[0][1]);
  }
  return sum > 0;
}
