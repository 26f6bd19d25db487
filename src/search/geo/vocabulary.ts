/** The functions of GeoSPARQL 1.1, and what an index may assume of them. */
import type { Term } from '../../rdf/terms.js';
import { XSD_NAMESPACE } from '../../rdf/vocabulary.js';

export const GEOF = 'http://www.opengis.net/def/function/geosparql/';

export const ANY_URI = `${XSD_NAMESPACE}anyURI`;

/** The relations that hold only between shapes with a point in common, whose boxes therefore meet. */
export const CONTACT_RELATIONS = [
  ...['sfEquals', 'sfIntersects', 'sfTouches', 'sfCrosses', 'sfWithin', 'sfContains', 'sfOverlaps'],
  ...['ehEquals', 'ehMeet', 'ehOverlap', 'ehCovers', 'ehCoveredBy', 'ehInside', 'ehContains'],
  ...['rcc8eq', 'rcc8ec', 'rcc8po', 'rcc8tppi', 'rcc8tpp', 'rcc8ntpp', 'rcc8ntppi'],
] as const;
export const APART_RELATIONS = ['sfDisjoint', 'ehDisjoint', 'rcc8dc'] as const;
export type RelationName = (typeof CONTACT_RELATIONS)[number] | (typeof APART_RELATIONS)[number];

/** Each is false or an error if a shape is empty, or if the two boxes do not meet. */
export const CONTACT_RELATION_IRIS: ReadonlySet<string> = new Set(CONTACT_RELATIONS.map((name) => GEOF + name));

/** `distance(a, b, unit)` and `metricDistance(a, b)`: the shortest way on WGS 84. An error if a shape is empty. */
export const DISTANCE = `${GEOF}distance`;
export const METRIC_DISTANCE = `${GEOF}metricDistance`;

/** The IRI in an argument that names a unit or a CRS, which may also be written as an `xsd:anyURI`. */
export function iriIn(term: Term): string | undefined {
  if (term.termType === 'NamedNode') return term.value;
  return term.termType === 'Literal' && term.datatype.value === ANY_URI ? term.value : undefined;
}

export const AGGREGATES = [
  'aggBoundingBox',
  'aggBoundingCircle',
  'aggCentroid',
  'aggConcaveHull',
  'aggConvexHull',
  'aggUnion',
] as const;
export type AggregateName = (typeof AGGREGATES)[number];
