/** The spatial aggregates of GeoSPARQL 1.1 (§10.10), by their local names. */
import type { Geometry } from '../../../formats/geometry/geometry.js';
import type { Accumulator } from '../../../sparql/functions/aggregates.js';
import type { LibraryScope } from '../../../sparql/functions/function-library.js';
import type { AggregateName } from '../vocabulary.js';
import { attempting, operandOf } from './calls.js';
import { writeLike } from './geo-functions.js';
import type { Operand } from './operand.js';
import { concaveHull } from './plane/concave-hull.js';
import { fromJts } from './plane/jts.js';
import { boundingCircle, centroid, convexHull, envelope } from './plane/outlines.js';
import { unite } from './plane/overlay.js';

/** Once it is read, and again in the form that jsts needs. */
const BYTES_PER_SHAPE = 400;
const BYTES_PER_CHARACTER = 20;

type Summary = (group: readonly Operand[]) => Geometry;

function ofCollection(derive: (geometry: Geometry) => Geometry): Summary {
  return (group) => derive({ type: 'GeometryCollection', geometries: group.map(({ shape }) => shape.geometry) });
}

export const GEO_AGGREGATES: Readonly<Record<AggregateName, Summary>> = {
  aggBoundingBox: ofCollection(envelope),
  aggBoundingCircle: ofCollection(boundingCircle),
  aggConvexHull: ofCollection(convexHull),
  aggConcaveHull: ofCollection(concaveHull),
  aggCentroid: (group) => centroid(group.flatMap(({ layers }) => layers)),
  aggUnion: (group) => fromJts(unite(group.flatMap(({ layers }) => layers))),
};

/** Unbound values are passed over. Anything else that is no shape makes the result an error, as it does for SUM. */
export function accumulatorOf(name: string, summarize: Summary, scope: LibraryScope): Accumulator {
  const attempt = attempting(name, scope);
  let group: Operand[] | undefined = [];
  return {
    add(term) {
      if (!term || !group) return;
      const operand = attempt(() => operandOf(term));
      if (operand) group.push(operand);
      else group = undefined;
    },
    bytesToKeep: ({ value }) => BYTES_PER_SHAPE + value.length * BYTES_PER_CHARACTER,
    result: () => attempt(() => (group?.length ? writeLike(group[0].shape, summarize(group)) : undefined)),
  };
}
