/**
 * Shapes as plain data, laid out as in GeoJSON. An edge is straight in longitude and latitude, so it never leaves the
 * box of its ends and never crosses the 180th meridian.
 */

/** Longitude, latitude, and then whatever of Z and M the literal has. */
export type Position = readonly number[];
export type Line = readonly Position[];
/** The outer ring, then the holes. */
export type Rings = readonly Line[];

/** An empty shape has no coordinates. */
export type Geometry =
  | { readonly type: 'Point'; readonly coordinates: Position }
  | { readonly type: 'LineString' | 'MultiPoint'; readonly coordinates: Line }
  | { readonly type: 'Polygon' | 'MultiLineString'; readonly coordinates: readonly Line[] }
  | { readonly type: 'MultiPolygon'; readonly coordinates: readonly Rings[] }
  | { readonly type: 'GeometryCollection'; readonly geometries: readonly Geometry[] };

/** What a position has after longitude and latitude. */
export type ExtraAxes = '' | 'Z' | 'M' | 'ZM';

/** In degrees, with `west <= east`. */
export interface Box {
  readonly west: number;
  readonly south: number;
  readonly east: number;
  readonly north: number;
}

/** The pieces of a shape that are not empty. */
export interface Parts {
  readonly points: Position[];
  readonly lines: Line[];
  readonly polygons: Rings[];
}

/** The members of a multiple shape or a collection. Any other shape is its own only member. */
export function membersOf(geometry: Geometry): readonly Geometry[] {
  switch (geometry.type) {
    case 'MultiPoint':
      return geometry.coordinates.map((coordinates) => ({ type: 'Point', coordinates }));
    case 'MultiLineString':
      return geometry.coordinates.map((coordinates) => ({ type: 'LineString', coordinates }));
    case 'MultiPolygon':
      return geometry.coordinates.map((coordinates) => ({ type: 'Polygon', coordinates }));
    case 'GeometryCollection':
      return geometry.geometries;
    default:
      return [geometry];
  }
}

export function partsOf(geometry: Geometry, parts: Parts = { points: [], lines: [], polygons: [] }): Parts {
  if (geometry.type !== 'GeometryCollection' && geometry.coordinates.length === 0) return parts;
  if (geometry.type === 'Point') parts.points.push(geometry.coordinates);
  else if (geometry.type === 'LineString') parts.lines.push(geometry.coordinates);
  else if (geometry.type === 'Polygon') parts.polygons.push(geometry.coordinates);
  else for (const member of membersOf(geometry)) partsOf(member, parts);
  return parts;
}

export function positionsOf(geometry: Geometry): Position[] {
  const { points, lines, polygons } = partsOf(geometry);
  return points.concat(lines.flat(), polygons.flat(2));
}

/** 0 for points, 1 if there is a line, 2 if there is a polygon, and -1 for an empty shape. */
export function dimensionOf(geometry: Geometry): number {
  const { points, lines, polygons } = partsOf(geometry);
  return [points, lines, polygons].findLastIndex((parts) => parts.length > 0);
}

export function mapPositions(geometry: Geometry, change: (position: Position) => Position): Geometry {
  const inPoint = (position: Position) => (position.length === 0 ? position : change(position));
  const inLine = (line: Line) => line.map(inPoint);
  switch (geometry.type) {
    case 'Point':
      return { type: geometry.type, coordinates: inPoint(geometry.coordinates) };
    case 'LineString':
    case 'MultiPoint':
      return { type: geometry.type, coordinates: inLine(geometry.coordinates) };
    case 'Polygon':
    case 'MultiLineString':
      return { type: geometry.type, coordinates: geometry.coordinates.map(inLine) };
    case 'MultiPolygon':
      return { type: geometry.type, coordinates: geometry.coordinates.map((rings) => rings.map(inLine)) };
    case 'GeometryCollection':
      return { type: geometry.type, geometries: geometry.geometries.map((member) => mapPositions(member, change)) };
    default:
      return geometry satisfies never;
  }
}

export function swapAxes(geometry: Geometry): Geometry {
  return mapPositions(geometry, ([first, second, ...rest]) => [second, first, ...rest]);
}

/** Nothing for no positions. */
export function boxOf(positions: Line): Box | undefined {
  if (positions.length === 0) return undefined;
  const box = { west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
  for (const [longitude, latitude] of positions) {
    box.west = Math.min(box.west, longitude);
    box.east = Math.max(box.east, longitude);
    box.south = Math.min(box.south, latitude);
    box.north = Math.max(box.north, latitude);
  }
  return box;
}

export function boxesMeet(left: Box, right: Box): boolean {
  return left.west <= right.east && right.west <= left.east && left.south <= right.north && right.south <= left.north;
}
