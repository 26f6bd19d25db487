/** From a term to its shape. The functions and the spatial index both read by this, so they agree on what is one. */
import type { Term } from '../../rdf/terms.js';
import { GeometryError } from './geometry-error.js';
import {
  type Box,
  boxOf,
  type ExtraAxes,
  type Geometry,
  type Line,
  mapPositions,
  partsOf,
  type Position,
  positionsOf,
  swapAxes,
} from './geometry.js';
import { parseGeoJson } from './parse-geojson.js';
import { parseWkt } from './parse-wkt.js';
import { type Crs, CRS84, EPSG_4326, GEO } from './vocabulary.js';

/** How a shape is written. */
export interface Notation {
  readonly format: 'wkt' | 'geojson';
  readonly crs: Crs;
  readonly axes: ExtraAxes;
}

export interface Shape extends Notation {
  /** Longitude first, whatever the CRS. Within ±180 and ±90. */
  readonly geometry: Geometry;
  /** An empty shape has none. */
  readonly box: Box | undefined;
}

const EMPTY = { geometry: { type: 'GeometryCollection', geometries: [] }, axes: '' } as const;
const CRS_PREFIX = /^\s*<([^>]*)>/;
/** Published data has longitudes such as 180.00000000000006. */
const ROUNDING = 1e-9;

const CRS_NAMES = new Map<string, Crs>([
  [CRS84, CRS84],
  ['http://www.opengis.net/def/crs/OGC/0/CRS84', CRS84],
  ['urn:ogc:def:crs:OGC:1.3:CRS84', CRS84],
  [EPSG_4326, EPSG_4326],
  ['urn:ogc:def:crs:EPSG::4326', EPSG_4326],
]);

/** Returns the error, and does not throw it: bad shapes are ordinary in data. Nothing is cached here. */
export function readShape(term: Term): Shape | GeometryError {
  const datatype = term.termType === 'Literal' ? term.datatype.value : undefined;
  try {
    if (datatype === GEO.wktLiteral) return readWkt(term.value);
    if (datatype !== GEO.geoJSONLiteral) {
      return new GeometryError('not a geometry', 'it is neither a geo:wktLiteral nor a geo:geoJSONLiteral');
    }
    const { geometry, axes } = term.value.trim() === '' ? EMPTY : parseGeoJson(term.value);
    return shapeOf(geometry, { format: 'geojson', crs: CRS84, axes });
  } catch (error) {
    if (error instanceof GeometryError) return error;
    throw error;
  }
}

/** Throws a `GeometryError` for any but the two that are supported. */
export function crsNamed(iri: string): Crs {
  const crs = CRS_NAMES.get(iri.replace(/^https:/, 'http:'));
  if (crs) return crs;
  throw new GeometryError('unsupported CRS', `the CRS <${iri}> is not supported: use <${CRS84}> or <${EPSG_4326}>`);
}

function readWkt(text: string): Shape {
  const prefix = CRS_PREFIX.exec(text);
  const crs = prefix ? crsNamed(prefix[1]) : CRS84;
  const start = prefix?.[0].length ?? 0;
  const { geometry, axes } = text.slice(start).trim() === '' ? EMPTY : parseWkt(text, start);
  return shapeOf(crs === EPSG_4326 ? swapAxes(geometry) : geometry, { format: 'wkt', crs, axes });
}

function shapeOf(written: Geometry, { format, crs, axes }: Notation): Shape {
  const { lines, polygons } = partsOf(written);
  if (lines.some((line) => line.length < 2)) throw new GeometryError('malformed', 'a line needs two positions');
  for (const rings of polygons) rings.forEach(checkRing);

  const positions = positionsOf(written);
  if (positions.every(isInRange)) return { geometry: written, box: boxOf(positions), format, crs, axes };
  const geometry = mapPositions(written, clamp);
  return { geometry, box: boxOf(positionsOf(geometry)), format, crs, axes };
}

function checkRing(ring: Line): void {
  if (ring.length < 4) throw new GeometryError('malformed', 'a ring needs four positions');
  const [first, last] = [ring[0], ring[ring.length - 1]];
  if (first[0] === last[0] && first[1] === last[1]) return;
  throw new GeometryError('malformed', 'a ring must end where it starts');
}

function isInRange(position: Position): boolean {
  return Math.abs(position[0]) <= 180 && Math.abs(position[1]) <= 90 && position.every(Number.isFinite);
}

function clamp([longitude, latitude, ...rest]: Position): Position {
  if (!rest.every(Number.isFinite)) throw new GeometryError('out of range', 'a Z or M value is too large');
  return [clampAngle('longitude', longitude, 180), clampAngle('latitude', latitude, 90), ...rest];
}

function clampAngle(name: string, degrees: number, limit: number): number {
  if (Math.abs(degrees) <= limit + ROUNDING) return Math.max(-limit, Math.min(limit, degrees));
  throw new GeometryError('out of range', `the ${name} ${degrees} is not between -${limit} and ${limit}`);
}
