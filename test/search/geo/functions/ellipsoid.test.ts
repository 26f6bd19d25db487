import { expect, test } from 'vitest';
import { positionsOf } from '../../../../src/formats/geometry/geometry.js';
import { GEO } from '../../../../src/formats/geometry/vocabulary.js';
import { literal, namedNode } from '../../../../src/rdf/terms.js';
import { buffer } from '../../../../src/search/geo/functions/ellipsoid/buffer.js';
import { distance } from '../../../../src/search/geo/functions/ellipsoid/distance.js';
import { along, metresBetween } from '../../../../src/search/geo/functions/ellipsoid/wgs84.js';
import { readOperand } from '../../../../src/search/geo/functions/operand.js';
import { rounds } from '../../../support/random.js';
import { box, EPSG_4326, numberOf, valuesOf } from './helpers.js';

// Published constants of WGS 84.
const QUARTER_MERIDIAN = 10_001_965.729;
const EQUATOR = 40_075_016.686;
const EARTH_AREA = 510_065_621_724_088;
const FIRST_DEGREE = 110_574.389;
const LAST_DEGREE = 111_693.865;

const operand = (wkt) => readOperand(literal(wkt, namedNode(GEO.wktLiteral)));
const noDeadline = () => undefined;

test.each([
  ['metricDistance([POINT(0 0)], [POINT(0 90)])', QUARTER_MERIDIAN],
  ['metricDistance([POINT(0 0)], [POINT(180 0)])', 2 * QUARTER_MERIDIAN],
  [`metricDistance([POINT(0 0)], [<${EPSG_4326}> POINT(1 0)])`, FIRST_DEGREE],
  ['distance([POINT(179.5 0)], [POINT(-179.5 0)], uom:kilometre)', EQUATOR / 360 / 1000],
  ['distance([POINT(0 0)], [POINT(1 0)], "http://qudt.org/vocab/unit/MI_N"^^xsd:anyURI)', EQUATOR / 360 / 1852],
  ['metricDistance([POINT(3.3 1)], [LINESTRING(-50 0, 50 0)])', FIRST_DEGREE],
  [`metricDistance([POINT(77 90)], ${box(-180, 80, 180, 89)})`, LAST_DEGREE],
  [`metricDistance(${box(170, 0, 179.5, 0.001)}, [POINT(-179.5 0)])`, EQUATOR / 360],
  ['metricDistance([LINESTRING(0 80, 0 89)], [LINESTRING(180 80, 180 89)])', 2 * LAST_DEGREE],
  [`metricDistance([POINT(1 1)], ${box(0, 0, 4, 4)})`, 0],
  ['metricDistance([LINESTRING(0 0, 2 2)], [LINESTRING(0 2, 2 0)])', 0],
  ['metricDistance([POINT(-180 5)], [LINESTRING(180 0, 180 9)])', 0],
  ['metricLength([LINESTRING(-180 0, 180 0)])', EQUATOR],
  ['length([MULTILINESTRING((0 0, 0 90), (5 0, 5 -90))], uom:metre)', 2 * QUARTER_MERIDIAN],
  ['metricPerimeter([POLYGON((0 0, 90 0, 90 90, 0 90, 0 0))])', 2 * QUARTER_MERIDIAN + EQUATOR / 4],
  [`area(${box(0, 0, 90, 90)}, uom:square_metre)`, EARTH_AREA / 8],
  [`metricArea(${box(-180, -90, 180, 90)})`, EARTH_AREA],
  [`metricArea(${box(-180, -90, 90, 90)})`, (EARTH_AREA * 3) / 4],
  [`area(${box(0, 0, 1, 1)}, uom:hectare)`, 1_230_877.836],
  ['metricArea([LINESTRING(0 0, 1 1)])', 0],
])('%s is %d', async (call, expected) => {
  expect(Math.abs((await numberOf(`geof:${call}`)) - expected)).toBeLessThanOrEqual(expected * 1e-8 + 1e-6);
});

test('the distance between two lines is the least between points along them', () => {
  let seed = 7;
  const random = (reach) => (((seed = (seed * 48271) % 2147483647) / 2147483647) * 2 - 1) * reach;
  const samples = ([from, to]) => Array.from({ length: 41 }, (_, step) => along(from, to, step / 40));
  for (let round = 0; round < rounds(8); round++) {
    const latitude = [0, 50, 86, -86][round % 4];
    const lines = [176, round % 3 ? -176 : random(160)].map((x) =>
      [0, 1].map(() => [x + random(4), latitude + random(4)]),
    );
    const [first, second] = lines.map(samples);
    const sampled = Math.min(...first.flatMap((one) => second.map((other) => metresBetween(one, other))));
    const [left, right] = lines.map((line) => operand(`LINESTRING(${line.map((at) => at.join(' ')).join(',')})`));
    const found = distance(left, right, noDeadline);
    expect(found).toBeLessThanOrEqual(sampled * (1 + 1e-5));
    expect(found).toBeGreaterThan(sampled - 15_000);
  }
});

test.each([
  ['POINT(10 60)', 1],
  ['POINT(179.9 -40)', 100_000],
  ['POINT(0 90)', 100_000],
  ['POINT(30 -89.5)', 100_000],
  ['POINT(20 10)', 15_000_000],
  ['LINESTRING(0 40, 20 50, 20 60)', 5_000],
  ['POLYGON((0 0, 1 0, 1 1, 0 1, 0 0))', 2_000],
])('the rim of the buffer of %s is %d m away', async (wkt, metres) => {
  const shape = operand(wkt);
  const rim = positionsOf(buffer(shape, metres, noDeadline));
  const offTheSeams = rim.filter(([x, y]) => Math.abs(x) < 180 && Math.abs(y) < 90);
  expect(offTheSeams.length).toBeGreaterThan(30);
  for (const position of offTheSeams) {
    const found = distance(shape, operand(`POINT(${position.join(' ')})`), noDeadline);
    expect(Math.abs(found / metres - 1)).toBeLessThan(0.005);
  }
  expect(await valuesOf(`geof:sfIntersects(geof:metricBuffer([${wkt}], ${metres}), [${wkt}])`)).toEqual(['true']);
});

test.each(['10 60', '180 0', '0 90', '-100 -89.99'])('the buffer of POINT(%s) has the area of a disc', async (at) => {
  const area = await numberOf(`geof:metricArea(geof:buffer([POINT(${at})], 10, uom:kilometre))`);
  expect(area / (Math.PI * 1e8)).toBeCloseTo(1, 2);
});

test('a negative buffer shrinks a polygon and leaves nothing of a line', async () => {
  const [south, ofLine] = await valuesOf(
    `geof:minY(geof:metricBuffer(${box(0, 0, 3, 3)}, -${FIRST_DEGREE}))`,
    'geof:metricBuffer([LINESTRING(0 0, 1 1)], -1)',
  );
  expect(Number(south)).toBeCloseTo(1, 2);
  expect(ofLine).toBe('POLYGON EMPTY');
});
