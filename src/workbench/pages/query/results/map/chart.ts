/**
 * Shapes as SVG paths. The projection is linear, so an edge is straight in longitude and latitude, as the store has
 * it, and the winding of a ring does not matter.
 */
import { GeometryError } from '../../../../../formats/geometry/geometry-error.js';
import { type Box, boxOf, type Line, partsOf, type Position } from '../../../../../formats/geometry/geometry.js';
import { readShape, type Shape } from '../../../../../formats/geometry/read-shape.js';
import type { Bounds } from '../../../../components/drawing/pan-zoom.js';
import type { Table } from '../outcome.js';
import { geometryTerms } from './geometry-terms.js';

export const MOST_SHAPES = 5000;

const WORLD: Box = { west: -180, south: -90, east: 180, north: 90 };
const UNITS_PER_DEGREE = 3;
const DEGREES_AROUND_A_POINT = 10;
const ROOM_AROUND_SHAPES = 1.15;
/** Nearer to a pole, true widths would squeeze the rest of the world to a strip. */
const LAST_TRUE_LATITUDE = 65;

/** Each path may be empty. */
export interface Mark {
  readonly place: number;
  readonly areas: string;
  readonly lines: string;
  readonly points: string;
}

export interface Chart {
  /** The largest come first, so that they hide no others. */
  readonly marks: readonly Mark[];
  readonly bounds: Bounds;
  /** From degrees east and south to the chart's units. */
  readonly landTransform: string;
  readonly faults: readonly string[];
  readonly hasMore: boolean;
}

interface PlacedShape extends Shape {
  readonly box: Box;
  readonly place: number;
}

export function chartOf(table: Pick<Table, 'variables' | 'rows'>): Chart {
  const { shapes, faults, hasMore } = shapesIn(table);
  const corners = shapes.flatMap(({ box }) => [
    [box.west, box.south],
    [box.east, box.north],
  ]);
  const { west, south, east, north } = boxOf(corners) ?? WORLD;

  // The origin is amid the shapes, since a browser draws with few digits.
  const [middleX, middleY] = [(west + east) / 2, (south + north) / 2];
  const trueLatitude = east - west > 180 ? 0 : Math.min(Math.abs(middleY), LAST_TRUE_LATITUDE);
  const scaleX = UNITS_PER_DEGREE * Math.cos((trueLatitude * Math.PI) / 180);
  const project = ([x, y]: Position) => `${(x - middleX) * scaleX} ${(middleY - y) * UNITS_PER_DEGREE}`;

  const leastSpan = Math.max(east - west, north - south) / 10 || DEGREES_AROUND_A_POINT;
  const width = Math.max(east - west, leastSpan) * ROOM_AROUND_SHAPES * scaleX;
  const height = Math.max(north - south, leastSpan) * ROOM_AROUND_SHAPES * UNITS_PER_DEGREE;
  return {
    marks: shapes.sort((left, right) => sizeOf(right.box) - sizeOf(left.box)).map((shape) => markOf(shape, project)),
    bounds: { x: -width / 2, y: -height / 2, width, height },
    landTransform: `scale(${scaleX} ${UNITS_PER_DEGREE}) translate(${-middleX} ${middleY})`,
    faults,
    hasMore,
  };
}

function shapesIn(table: Pick<Table, 'variables' | 'rows'>) {
  const shapes: PlacedShape[] = [];
  const faults: string[] = [];
  for (const [term, place] of geometryTerms(table)) {
    if (shapes.length + faults.length === MOST_SHAPES) return { shapes, faults, hasMore: true };
    const shape = readShape(term);
    if (shape instanceof GeometryError) faults.push(`in row ${place + 1}, ${shape.message}`);
    else if (shape.box) shapes.push({ ...shape, box: shape.box, place });
  }
  return { shapes, faults, hasMore: false };
}

function sizeOf({ west, south, east, north }: Box): number {
  return east - west + north - south;
}

function markOf({ geometry, place }: PlacedShape, project: (position: Position) => string): Mark {
  const { points, lines, polygons } = partsOf(geometry);
  const pathOf = (line: Line) => `M${line.map(project).join('L')}`;
  return {
    place,
    areas: polygons.flatMap((rings) => rings.map((ring) => `${pathOf(ring)}Z`)).join(''),
    lines: lines.map(pathOf).join(''),
    // The round ends of a line without length make a dot that keeps its size.
    points: points.map((point) => `M${project(point)}h0`).join(''),
  };
}
