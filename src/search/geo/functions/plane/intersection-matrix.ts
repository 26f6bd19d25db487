/** DE-9IM: the dimensions in which the interiors, boundaries and exteriors of two shapes meet, as nine characters. */
import BoundaryOp from 'jsts/org/locationtech/jts/operation/BoundaryOp.js';
import RelateOp from 'jsts/org/locationtech/jts/operation/relate/RelateOp.js';
import { boxesMeet, partsOf, type Position } from '../../../../formats/geometry/geometry.js';
import { mayTouch } from '../ellipsoid/edge-tree.js';
import type { Operand } from '../operand.js';
import type { Jts } from './jts.js';
import { difference, type Layers } from './overlay.js';

const SHARED_CELLS = [0, 1, 3, 4];

export function intersectionMatrix(left: Operand, right: Operand): string {
  const quick = betweenPoints(left, right) ?? clearOfRings(left, right);
  if (quick) return quick;
  const reversed = clearOfRings(right, left);
  if (reversed) return transpose(reversed);
  if (left.layers.length === 1 && right.layers.length === 1) return relate(left.layers[0], right.layers[0]);
  return relateLayers(left.layers, right.layers);
}

export function boundaryOf(layer: Jts): Jts {
  return BoundaryOp.getBoundary(layer) as Jts;
}

function betweenPoints({ shape: left }: Operand, { shape: right }: Operand): string | undefined {
  if (left.geometry.type !== 'Point' || right.geometry.type !== 'Point' || !left.box || !right.box) return undefined;
  return boxesMeet(left.box, right.box) ? '0FFFFFFF2' : 'FF0FFF0F2';
}

/**
 * The matrix, if the cached trees of `area` show that `other` lies wholly inside or outside it. This stands in for the
 * PreparedPolygon of jsts 2.12, whose constructor throws.
 */
function clearOfRings(area: Operand, other: Operand): string | undefined {
  const { geometry, box } = other.shape;
  if (area.dimension !== 2 || !box || [area, other].some(isCollection)) return undefined;
  if (geometry.type === 'Point') {
    return { inside: '0F2FF1FF2', outside: 'FF2FF10F2', 'on a ring': undefined }[area.locate(geometry.coordinates)];
  }
  if (mayTouch(area.edges, other.edges)) return undefined;
  if (other.dimension === 2 && startsOf(area).some((start) => other.locate(start) !== 'outside')) return undefined;
  const places = new Set(startsOf(other).map((start) => area.locate(start)));
  if (places.size > 1 || places.has('on a ring') || other.layers.length !== 1) return undefined;

  const [layer] = other.layers;
  const dimensions = symbolOf(dimensionOf(layer)) + symbolOf(dimensionOf(boundaryOf(layer)));
  return places.has('inside') ? `${dimensions}2FF1FF2` : `FF2FF1${dimensions}2`;
}

function isCollection({ shape }: Operand): boolean {
  return shape.geometry.type === 'GeometryCollection';
}

/** One position of each point, line and ring. */
function startsOf({ shape }: Operand): Position[] {
  const { points, lines, polygons } = partsOf(shape.geometry);
  return points.concat([...lines, ...polygons.flat()].map(([start]) => start));
}

function relate(left: Jts, right: Jts): string {
  return (new RelateOp(left, right).getIntersectionMatrix() as { toString(): string }).toString();
}

/** For empty shapes, and for collections of several dimensions. */
function relateLayers(left: Layers, right: Layers): string {
  const cells = Array<number>(9).fill(-1);
  for (const matrix of left.flatMap((first) => right.map((second) => relate(first, second)))) {
    for (const cell of SHARED_CELLS) cells[cell] = Math.max(cells[cell], '012'.indexOf(matrix[cell]));
  }
  cells[2] = dimensionOutside(left, right);
  cells[5] = dimensionOutside(left.map(boundaryOf), right);
  cells[6] = dimensionOutside(right, left);
  cells[7] = dimensionOutside(right.map(boundaryOf), left);
  cells[8] = 2;
  return cells.map(symbolOf).join('');
}

function dimensionOutside(shapes: readonly Jts[], cover: Layers): number {
  // A relation is exact, whereas an overlay rounds the points where edges cross.
  const isCovered = (shape: Jts) => shape.isEmpty() || cover.some((layer) => /^..F..F/.test(relate(shape, layer)));
  const remainders = shapes.filter((shape) => !isCovered(shape)).map((shape) => difference([shape], cover));
  return Math.max(-1, ...remainders.map(dimensionOf));
}

function dimensionOf(shape: Jts): number {
  return shape.isEmpty() ? -1 : shape.getDimension();
}

function symbolOf(dimension: number): string {
  return dimension < 0 ? 'F' : String(dimension);
}

function transpose(matrix: string): string {
  return [0, 3, 6, 1, 4, 7, 2, 5, 8].map((cell) => matrix[cell]).join('');
}
