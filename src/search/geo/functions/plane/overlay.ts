/** The set operations. jsts takes no collections, so they work on layers. */
import OverlayOp from 'jsts/org/locationtech/jts/operation/overlay/OverlayOp.js';
import UnaryUnionOp from 'jsts/org/locationtech/jts/operation/union/UnaryUnionOp.js';
import { type Geometry, partsOf } from '../../../../formats/geometry/geometry.js';
import { collect, fromJts, type Jts, toJts } from './jts.js';

/** A point set as its valid polygons, its lines and its points, in that order. No layer is empty or overlaps another. */
export type Layers = readonly Jts[];

export function splitByDimension(geometry: Geometry): Layers {
  const { points, lines, polygons } = partsOf(geometry);
  const layers = [
    toJts({ type: 'MultiPolygon', coordinates: polygons }),
    toJts({ type: 'MultiLineString', coordinates: lines }),
    toJts({ type: 'MultiPoint', coordinates: points }),
  ];
  return layers.filter((layer) => !layer.isEmpty());
}

export function unite(shapes: readonly Jts[]): Jts {
  const present = shapes.filter((shape) => !shape.isEmpty());
  return present.length === 0 ? collect([]) : (UnaryUnionOp.union(collect(present)) as Jts);
}

export function intersection(left: Layers, right: Layers): Jts {
  return merge(left.flatMap((first) => right.map((second) => OverlayOp.intersection(first, second) as Jts)));
}

export function difference(left: Layers, right: Layers): Jts {
  const subtract = (rest: Jts, layer: Jts) => OverlayOp.difference(rest, layer) as Jts;
  // Taking away something thinner leaves a closed set as it is.
  const remainderOf = (layer: Jts) =>
    right.filter((other) => other.getDimension() >= layer.getDimension()).reduce(subtract, layer);
  return merge(left.map((layer) => remainderOf(layer.getNumGeometries() === 1 ? layer.getGeometryN(0) : layer)));
}

export function union(left: Layers, right: Layers): Jts {
  return unite([...left, ...right]);
}

export function symmetricDifference(left: Layers, right: Layers): Jts {
  return unite([difference(left, right), difference(right, left)]);
}

/** Only the polygons of a result, without the lines and points where shapes merely touch. */
export function polygonsIn(shape: Jts): Jts {
  return toJts({ type: 'MultiPolygon', coordinates: partsOf(fromJts(shape)).polygons });
}

function merge(shapes: readonly Jts[]): Jts {
  return shapes.length === 1 ? shapes[0] : unite(shapes);
}
