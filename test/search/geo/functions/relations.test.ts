import { expect, test } from 'vitest';
import { APART_RELATIONS, CONTACT_RELATIONS } from '../../../../src/search/geo/vocabulary.js';
import { box, EPSG_4326, valuesOf } from './helpers.js';

const NAMES = [...CONTACT_RELATIONS, ...APART_RELATIONS];
const SQUARE = box(0, 0, 4, 4);
const BOW_TIE = '[POLYGON((0 0, 4 4, 4 0, 0 4, 0 0))]';
const RING = '[POLYGON((0 0, 9 0, 9 9, 0 9, 0 0), (2 2, 7 2, 7 7, 2 7, 2 2))]';
const MIXED = '[GEOMETRYCOLLECTION(POLYGON((0 0, 4 0, 4 4, 0 4, 0 0)), LINESTRING(6 0, 6 4), POINT(9 9))]';
const HALVES = '[GEOMETRYCOLLECTION(POLYGON((0 0, 3 0, 3 4, 0 4, 0 0)), POLYGON((2 0, 4 0, 4 4, 2 4, 2 0)))]';

test.each([
  ['equal regions', SQUARE, SQUARE, 'sfEquals sfIntersects sfWithin sfContains ehEquals rcc8eq'],
  ['regions apart', SQUARE, box(5, 5, 6, 6), 'sfDisjoint ehDisjoint rcc8dc'],
  ['a region in a hole', box(3, 3, 4, 4), RING, 'sfDisjoint ehDisjoint rcc8dc'],
  ['regions side by side', SQUARE, box(4, 0, 6, 4), 'sfIntersects sfTouches ehMeet rcc8ec'],
  ['overlapping regions', SQUARE, box(2, 2, 6, 6), 'sfIntersects sfOverlaps ehOverlap rcc8po'],
  ['a region round another', SQUARE, box(1, 1, 2, 2), 'sfIntersects sfContains ehContains rcc8ntppi'],
  ['a region inside another', box(1, 1, 2, 2), SQUARE, 'sfIntersects sfWithin ehInside rcc8ntpp'],
  ['a region in a corner', box(0, 0, 2, 2), SQUARE, 'sfIntersects sfWithin ehCoveredBy rcc8tpp'],
  ['a region round its corner', SQUARE, box(0, 0, 2, 2), 'sfIntersects sfContains ehCovers rcc8tppi'],
  ['a point inside', '[POINT(1 1)]', SQUARE, 'sfIntersects sfWithin ehInside'],
  ['a point on the edge', '[POINT(0 1)]', SQUARE, 'sfIntersects sfTouches ehMeet'],
  ['a line through a region', '[LINESTRING(-1 1, 5 1)]', SQUARE, 'sfIntersects sfCrosses ehOverlap'],
  ['a line inside a region', '[LINESTRING(1 1, 2 1)]', SQUARE, 'sfIntersects sfWithin ehInside'],
  ['crossing lines', '[LINESTRING(0 0, 2 2)]', '[LINESTRING(0 2, 2 0)]', 'sfIntersects sfCrosses ehOverlap'],
  ['overlapping lines', '[LINESTRING(0 0, 2 0)]', '[LINESTRING(1 0, 3 0)]', 'sfIntersects sfOverlaps ehOverlap'],
  [
    'one point in both axis orders',
    '[POINT Z (1 2 3)]',
    `[<${EPSG_4326}> POINT(2 1)]`,
    'sfEquals sfIntersects sfWithin sfContains ehEquals',
  ],
  ['an empty shape', '[POLYGON EMPTY]', SQUARE, 'sfDisjoint ehDisjoint'],
  ['a region in a wing of a bow tie', box(0.1, 1.5, 0.5, 2.5), BOW_TIE, 'sfIntersects sfWithin ehInside rcc8ntpp'],
  ['a point between the wings', '[POINT(2 3)]', BOW_TIE, 'sfDisjoint ehDisjoint'],
  ['overlapping members and their union', HALVES, SQUARE, 'sfEquals sfIntersects sfWithin sfContains ehEquals rcc8eq'],
  ['points on each member', '[MULTIPOINT(1 1, 6 2, 9 9)]', MIXED, 'sfIntersects sfWithin ehInside'],
])('the relations that hold for %s', async (_, left, right, expected) => {
  const values = await valuesOf(...NAMES.map((name) => `geof:${name}(${left}, ${right})`));
  expect(values).not.toContain(undefined);
  expect(NAMES.filter((_, index) => values[index] === 'true').join(' ')).toBe(expected);
});

test('relate tests a DE-9IM pattern, and a malformed one is an error', async () => {
  const relate = (pattern) => `geof:relate(${SQUARE}, ${box(2, 2, 6, 6)}, "${pattern}")`;
  const ofEmpty = `geof:relate([POINT EMPTY], ${SQUARE}, "FFFFFF212")`;
  const values = await valuesOf(relate('212101212'), relate('T*F**F***'), relate('T*'), ofEmpty);
  expect(values).toEqual(['true', 'false', undefined, 'true']);
});

test.each([
  [`intersection(${SQUARE}, ${box(2, 2, 6, 6)})`, box(2, 2, 4, 4)],
  [`union(${SQUARE}, ${box(4, 0, 6, 4)})`, box(0, 0, 6, 4)],
  [`difference(${box(0, 0, 9, 9)}, ${box(2, 2, 7, 7)})`, RING],
  [`symDifference(${SQUARE}, ${box(0, 0, 4, 6)})`, box(0, 4, 4, 6)],
  [
    `difference(${MIXED}, ${box(-1, -1, 7, 2)})`,
    '[GEOMETRYCOLLECTION(POLYGON((0 2, 4 2, 4 4, 0 4, 0 2)), LINESTRING(6 2, 6 4), POINT(9 9))]',
  ],
  [`intersection(${MIXED}, [LINESTRING(3 1, 8 1)])`, '[GEOMETRYCOLLECTION(LINESTRING(3 1, 4 1), POINT(6 1))]'],
  [`intersection(${BOW_TIE}, ${box(0, 0, 2, 4)})`, '[POLYGON((0 0, 2 2, 0 4, 0 0))]'],
  [`union([POINT EMPTY], ${SQUARE})`, SQUARE],
  [`convexHull(${BOW_TIE})`, SQUARE],
  [`envelope(${MIXED})`, box(0, 0, 9, 9)],
  [`centroid(${MIXED})`, '[POINT(2 2)]'],
  [`boundary(${SQUARE})`, '[LINESTRING(0 0, 4 0, 4 4, 0 4, 0 0)]'],
  ['boundary([LINESTRING(0 0, 1 1, 2 0)])', '[MULTIPOINT(0 0, 2 0)]'],
  ['concaveHull([LINESTRING(0 0, 1 1, 2 2)])', '[LINESTRING(0 0, 2 2)]'],
])('%s is %s', async (call, expected) => {
  expect(await valuesOf(`geof:sfEquals(geof:${call}, ${expected})`)).toEqual(['true']);
});

test('a concave hull leaves out the bay of a U, and a bounding circle covers its shape', async () => {
  const grid = Array.from({ length: 64 }, (_, index) => [index % 8, index >> 3]);
  const points = grid.filter(([x, y]) => x < 2 || x > 5 || y < 2).map((point) => point.join(' '));
  const shape = `[MULTIPOINT(${points.join(', ')})]`;
  const values = await valuesOf(
    `geof:relate(geof:concaveHull(${shape}), ${shape}, "******FF*")`,
    `geof:sfIntersects(geof:concaveHull(${shape}), [POINT(3.5 5)])`,
    `geof:sfContains(geof:boundingCircle(${shape}), ${shape})`,
    `geof:sfContains(geof:boundingCircle(${shape}), [POINT(8.6 3.5)])`,
  );
  expect(values).toEqual(['true', 'false', 'true', 'false']);
});
