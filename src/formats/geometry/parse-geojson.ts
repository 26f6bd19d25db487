/** GeoJSON geometry objects (RFC 7946, §3.1). */
import { messageOf } from '../../base/errors.js';
import { checkNesting, GeometryError } from './geometry-error.js';
import { type ExtraAxes, type Geometry, mapPositions, type Position, positionsOf } from './geometry.js';

/** The names that GeoJSON of 2008 gave to longitude and latitude on WGS 84. */
const WGS84_NAME = /(?:CRS84|EPSG\W[\d.:/]*\b4326)$/;

interface GeoJsonObject {
  readonly type?: unknown;
  readonly coordinates?: unknown;
  readonly geometries?: unknown;
  readonly crs?: { readonly properties?: { readonly name?: unknown } };
}

/** Heights are kept if every position has one. */
export function parseGeoJson(text: string): { geometry: Geometry; axes: ExtraAxes } {
  const geometry = readGeometry(parseJson(text), 0);
  const positions = positionsOf(geometry);
  const withHeight = positions.filter((position) => position.length > 2).length;
  if (withHeight === 0) return { geometry, axes: '' };
  const axes = withHeight === positions.length ? 'Z' : '';
  return { geometry: mapPositions(geometry, (position) => position.slice(0, 2 + axes.length)), axes };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    return fail(`it is not JSON: ${messageOf(error)}`);
  }
}

function readGeometry(value: unknown, depth: number): Geometry {
  checkNesting(depth);
  const { type, coordinates, geometries, crs } = (value ?? {}) as GeoJsonObject;
  const crsName = crs?.properties?.name;
  if (crs && !(typeof crsName === 'string' && WGS84_NAME.test(crsName))) {
    const named = typeof crsName === 'string' ? ` ${crsName}` : '';
    throw new GeometryError('unsupported CRS', `the CRS${named} is not supported: GeoJSON must be in CRS84`);
  }

  switch (type) {
    case 'Point':
      return { type, coordinates: arrayOf(coordinates).length === 0 ? [] : readPosition(coordinates) };
    case 'LineString':
    case 'MultiPoint':
      return { type, coordinates: readLine(coordinates) };
    case 'Polygon':
    case 'MultiLineString':
      return { type, coordinates: arrayOf(coordinates).map(readLine) };
    case 'MultiPolygon':
      return { type, coordinates: arrayOf(coordinates).map((rings) => arrayOf(rings).map(readLine)) };
    case 'GeometryCollection':
      return { type, geometries: arrayOf(geometries).map((member) => readGeometry(member, depth + 1)) };
    default:
      return fail('expected a "type" such as "Point", "LineString" or "Polygon"');
  }
}

function readLine(value: unknown): Position[] {
  return arrayOf(value).map(readPosition);
}

function readPosition(value: unknown): Position {
  const numbers = arrayOf(value);
  if (numbers.length >= 2 && numbers.every((number) => typeof number === 'number')) return numbers;
  return fail('expected a position of two or three numbers');
}

function arrayOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : fail('expected an array in "coordinates" or "geometries"');
}

function fail(problem: string): never {
  throw new GeometryError('malformed', problem);
}
