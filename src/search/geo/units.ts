/** Units of measure, by their IRIs at the OGC, QUDT and EPSG. */
import type { Term } from '../../rdf/terms.js';
import { iriIn } from './vocabulary.js';

const OGC = 'http://www.opengis.net/def/uom/OGC/1.0/';
const QUDT = 'http://qudt.org/vocab/unit/';
const EPSG = 'http://www.opengis.net/def/uom/EPSG/0/';

/** Of WGS 84. An angle stands for the arc that it spans on a sphere of this radius. */
export const MEAN_RADIUS = 6_371_008.7714;

type Unit = readonly [size: number, ...iris: string[]];

const LENGTHS: readonly Unit[] = [
  [1, `${OGC}metre`, `${OGC}meter`, `${QUDT}M`, `${EPSG}9001`],
  [1000, `${OGC}kilometre`, `${OGC}kilometer`, `${QUDT}KiloM`, `${EPSG}9036`],
  [0.01, `${OGC}centimetre`, `${QUDT}CentiM`],
  [0.001, `${OGC}millimetre`, `${QUDT}MilliM`],
  [0.3048, `${OGC}foot`, `${QUDT}FT`, `${EPSG}9002`],
  [0.9144, `${OGC}yard`, `${QUDT}YD`],
  [1609.344, `${OGC}mile`, `${OGC}statuteMile`, `${QUDT}MI`, `${EPSG}9093`],
  [1852, `${OGC}nauticalMile`, `${QUDT}MI_N`, `${EPSG}9030`],
];

const ARCS: readonly Unit[] = [
  [MEAN_RADIUS, `${OGC}radian`, `${QUDT}RAD`, `${EPSG}9101`],
  [(MEAN_RADIUS * Math.PI) / 180, `${OGC}degree`, `${QUDT}DEG`, `${EPSG}9102`],
  // The share of the way to the antipode.
  [MEAN_RADIUS * Math.PI, `${OGC}unity`],
];

const AREAS: readonly Unit[] = [
  [1, `${OGC}square_metre`, `${OGC}square_meter`, `${OGC}squareMetre`, `${QUDT}M2`],
  [1e6, `${OGC}square_kilometre`, `${OGC}square_kilometer`, `${OGC}squareKilometre`, `${QUDT}KiloM2`],
  [1e4, `${OGC}hectare`, `${QUDT}HA`],
  [4046.8564224, `${OGC}acre`, `${QUDT}AC`],
  [0.3048 ** 2, `${QUDT}FT2`],
  [1609.344 ** 2, `${QUDT}MI2`],
  ...LENGTHS.map(([size, ...iris]): Unit => [size ** 2, ...iris]),
];

function sizesOf(units: readonly Unit[]): (unit: Term) => number | undefined {
  const sizes = new Map<string | undefined, number>(units.flatMap(([size, ...iris]) => iris.map((iri) => [iri, size])));
  return (unit) => sizes.get(iriIn(unit));
}

/** The metres in one unit of length or of arc. Nothing for any other term. */
export const metresPer = sizesOf([...LENGTHS, ...ARCS]);

/** The square metres in one unit of area. A unit of length stands for its square. */
export const squareMetresPer = sizesOf(AREAS);
