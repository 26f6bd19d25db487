/** The functions of GeoSPARQL 1.1 (§9 and §10.9), by their local names. */
import { type Box, type Geometry, membersOf, positionsOf } from '../../../formats/geometry/geometry.js';
import { crsNamed, type Shape } from '../../../formats/geometry/read-shape.js';
import { writeShape } from '../../../formats/geometry/write-shape.js';
import { literal, namedNode, type Term } from '../../../rdf/terms.js';
import { booleanLiteral, doubleLiteral, integerLiteral } from '../../../rdf/xsd/literals.js';
import { ANY_URI, iriIn } from '../vocabulary.js';
import { areaUnitOf, finiteNumberOf, type GeoFunction, lengthUnitOf, operandOf, refuse } from './calls.js';
import { buffer } from './ellipsoid/buffer.js';
import { distance } from './ellipsoid/distance.js';
import { area, length } from './ellipsoid/measures.js';
import type { Operand } from './operand.js';
import { concaveHull } from './plane/concave-hull.js';
import { collect, fromJts, type Jts } from './plane/jts.js';
import { boundary, boundingCircle, centroid, convexHull, envelope, isSimple } from './plane/outlines.js';
import { difference, intersection, type Layers, symmetricDifference, union } from './plane/overlay.js';
import { relates, RELATIONS } from './plane/relations.js';

const SIMPLE_FEATURES = 'http://www.opengis.net/ont/sf#';

/** A computed shape is flat, and is written as the first argument was. */
export function writeLike({ format, crs }: Shape, geometry: Geometry): Term {
  return writeShape(geometry, { format, crs, axes: '' });
}

function ofOne(apply: (operand: Operand, ...rest: Term[]) => Term | undefined, arity = 1): GeoFunction {
  return { arity, apply: ([first, ...rest]) => apply(operandOf(first), ...rest) };
}

function ofTwo(apply: (left: Operand, right: Operand, third: Term) => Term, arity = 2): GeoFunction {
  return { arity, apply: (args) => apply(operandOf(args[0]), operandOf(args[1]), args[2]) };
}

function outline(derive: (geometry: Geometry) => Geometry): GeoFunction {
  return ofOne(({ shape }) => writeLike(shape, derive(shape.geometry)));
}

function overlay(combine: (left: Layers, right: Layers) => Jts): GeoFunction {
  return ofTwo((left, right) => writeLike(left.shape, fromJts(combine(left.layers, right.layers))));
}

/** A function that ends in a unit, and its `metric…` twin without one. */
function withUnit(
  name: string,
  arity: number,
  sizeOf: (unit: Term) => number,
  apply: (args: readonly Term[], unit: number, checkDeadline: () => void) => Term | undefined,
): Record<string, GeoFunction> {
  const metricName = `metric${name[0].toUpperCase()}${name.slice(1)}`;
  return {
    [name]: { arity: arity + 1, apply: (args, scope) => apply(args, sizeOf(args[arity]), scope.checkDeadline) },
    [metricName]: { arity, apply: (args, scope) => apply(args, 1, scope.checkDeadline) },
  };
}

function lengthIn([term]: readonly Term[], unit: number): Term {
  return doubleLiteral(length(operandOf(term).shape.geometry) / unit);
}

function side(name: keyof Box): GeoFunction {
  return ofOne(({ shape: { box } }) => box && doubleLiteral(box[name]));
}

function height(choose: (left: number, right: number) => number): GeoFunction {
  return ofOne(({ shape: { geometry, axes, box } }) => {
    if (!box || !axes.includes('Z')) return undefined;
    const heights = positionsOf(geometry).map(([, , z]) => z);
    return doubleLiteral(heights.reduce((best, z) => choose(best, z)));
  });
}

function uriLiteral(iri: string): Term {
  return literal(iri, namedNode(ANY_URI));
}

const TOPOLOGY: Record<string, GeoFunction> = {
  ...Object.fromEntries(
    Object.entries(RELATIONS).map(([name, holds]) => [
      name,
      ofTwo((left, right) => booleanLiteral(holds(left, right))),
    ]),
  ),
  relate: ofTwo((left, right, pattern) => booleanLiteral(relates(left, right, pattern.value)), 3),
};

const MEASURES: Record<string, GeoFunction> = {
  ...withUnit('distance', 2, lengthUnitOf, ([left, right], unit, checkDeadline) => {
    const metres = distance(operandOf(left), operandOf(right), checkDeadline);
    return metres === undefined ? undefined : doubleLiteral(metres / unit);
  }),
  ...withUnit('length', 1, lengthUnitOf, lengthIn),
  ...withUnit('perimeter', 1, lengthUnitOf, lengthIn),
  ...withUnit('area', 1, areaUnitOf, ([term], unit) =>
    doubleLiteral(area(fromJts(collect(operandOf(term).layers))) / unit),
  ),
};

const CONSTRUCTIONS: Record<string, GeoFunction> = {
  ...withUnit('buffer', 2, lengthUnitOf, ([term, radius], unit, checkDeadline) => {
    const operand = operandOf(term);
    return writeLike(operand.shape, buffer(operand, finiteNumberOf(radius) * unit, checkDeadline));
  }),
  boundary: ofOne(({ shape, layers }) => writeLike(shape, boundary(layers))),
  centroid: ofOne(({ shape, layers }) => writeLike(shape, centroid(layers))),
  envelope: outline(envelope),
  convexHull: outline(convexHull),
  concaveHull: outline(concaveHull),
  boundingCircle: outline(boundingCircle),
  intersection: overlay(intersection),
  union: overlay(union),
  difference: overlay(difference),
  symDifference: overlay(symmetricDifference),
};

const CONVERSIONS: Record<string, GeoFunction> = {
  asWKT: ofOne(({ shape }) => writeShape(shape.geometry, { ...shape, format: 'wkt' })),
  asGeoJSON: ofOne(({ shape }) => writeShape(shape.geometry, { ...shape, format: 'geojson' })),
  transform: ofOne(({ shape }, target) => {
    const crs = crsNamed(iriIn(target) ?? refuse(target, 'the IRI of a CRS'));
    return writeShape(shape.geometry, crs === shape.crs ? shape : { ...shape, format: 'wkt', crs });
  }, 2),
};

const ACCESSORS: Record<string, GeoFunction> = {
  getSRID: ofOne(({ shape }) => uriLiteral(shape.crs)),
  geometryType: ofOne(({ shape }) => uriLiteral(SIMPLE_FEATURES + shape.geometry.type)),
  dimension: ofOne(({ dimension }) => integerLiteral(dimension)),
  coordinateDimension: ofOne(({ shape }) => integerLiteral(2 + shape.axes.length)),
  spatialDimension: ofOne(({ shape }) => integerLiteral(shape.axes.includes('Z') ? 3 : 2)),
  is3D: ofOne(({ shape }) => booleanLiteral(shape.axes.includes('Z'))),
  isMeasured: ofOne(({ shape }) => booleanLiteral(shape.axes.includes('M'))),
  isEmpty: ofOne(({ shape }) => booleanLiteral(!shape.box)),
  isSimple: ofOne(({ shape }) => booleanLiteral(isSimple(shape.geometry))),
  numGeometries: ofOne(({ shape }) => integerLiteral(membersOf(shape.geometry).length)),
  geometryN: ofOne(({ shape }, position) => {
    const member = membersOf(shape.geometry)[finiteNumberOf(position) - 1] as Geometry | undefined;
    return member && writeShape(member, shape);
  }, 2),
  minX: side('west'),
  maxX: side('east'),
  minY: side('south'),
  maxY: side('north'),
  minZ: height(Math.min),
  maxZ: height(Math.max),
};

export const GEO_FUNCTIONS = { ...TOPOLOGY, ...MEASURES, ...CONSTRUCTIONS, ...CONVERSIONS, ...ACCESSORS };
