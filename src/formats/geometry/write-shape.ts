import { type Literal, literal, namedNode } from '../../rdf/terms.js';
import { type ExtraAxes, type Geometry, type Line, mapPositions, type Position, swapAxes } from './geometry.js';
import type { Notation } from './read-shape.js';
import { CRS84, GEO } from './vocabulary.js';

const WKT_LITERAL = namedNode(GEO.wktLiteral);
const GEOJSON_LITERAL = namedNode(GEO.geoJSONLiteral);

/** GeoJSON is always longitude first, and has no M. */
export function writeShape(geometry: Geometry, { format, crs, axes }: Notation): Literal {
  if (format === 'geojson') {
    const kept = axes.startsWith('Z') ? 3 : 2;
    return literal(JSON.stringify(mapPositions(geometry, (position) => position.slice(0, kept))), GEOJSON_LITERAL);
  }
  return literal(crs === CRS84 ? wktOf(geometry, axes) : `<${crs}> ${wktOf(swapAxes(geometry), axes)}`, WKT_LITERAL);
}

function wktOf(geometry: Geometry, axes: ExtraAxes): string {
  const type = geometry.type.toUpperCase();
  const body = bodyOf(geometry, axes);
  if (axes) return `${type} ${axes} ${body}`;
  return body === 'EMPTY' ? `${type} EMPTY` : type + body;
}

function bodyOf(geometry: Geometry, axes: ExtraAxes): string {
  const point = (position: Position) => (position.length === 0 ? 'EMPTY' : `(${position.join(' ')})`);
  const line = (positions: Line) => list(positions, (position) => position.join(' '));
  switch (geometry.type) {
    case 'Point':
      return point(geometry.coordinates);
    case 'MultiPoint':
      return list(geometry.coordinates, point);
    case 'LineString':
      return line(geometry.coordinates);
    case 'Polygon':
    case 'MultiLineString':
      return list(geometry.coordinates, line);
    case 'MultiPolygon':
      return list(geometry.coordinates, (rings) => list(rings, line));
    case 'GeometryCollection':
      return list(geometry.geometries, (member) => wktOf(member, axes));
    default:
      return geometry satisfies never;
  }
}

function list<Item>(items: readonly Item[], write: (item: Item) => string): string {
  return items.length === 0 ? 'EMPTY' : `(${items.map(write).join(', ')})`;
}
