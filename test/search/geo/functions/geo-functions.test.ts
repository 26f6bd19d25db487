import { expect, test } from 'vitest';
import { openRepository, query, rowsOf, update } from '../../../support/repository.js';
import { box, EPSG_4326, valuesOf, withShapes } from './helpers.js';

const json = (text) => `'${text}'^^geo:geoJSONLiteral`;
const MERCATOR = '[<http://www.opengis.net/def/crs/EPSG/0/3857> POINT(1 2)]';

test.each([
  [`asGeoJSON([<${EPSG_4326}> POINT ZM (50 8 3 4)])`, '{"type":"Point","coordinates":[8,50,3]}'],
  [`asWKT(${json('{"type":"LineString","coordinates":[[1,2,3],[4,5,6]]}')})`, 'LINESTRING Z (1 2 3, 4 5 6)'],
  ['asWKT([MULTIPOINT ( 1 2,(+3. .4e1), empty )])', 'MULTIPOINT((1 2), (3 4), EMPTY)'],
  ['asWKT([POINT(180.00000000000006 0)])', 'POINT(180 0)'],
  [`transform([POINT(8 50)], <${EPSG_4326}>)`, `<${EPSG_4326}> POINT(50 8)`],
  [`centroid([<${EPSG_4326}> MULTIPOINT(50 8, 52 10)])`, `<${EPSG_4326}> POINT(51 9)`],
  [`centroid(${json('{"type":"MultiPoint","coordinates":[[0,0],[2,4]]}')})`, '{"type":"Point","coordinates":[1,2]}'],
  ['centroid([POLYGON EMPTY])', 'POINT EMPTY'],
  ['convexHull([POINT EMPTY])', 'GEOMETRYCOLLECTION EMPTY'],
  ['getSRID([POINT(1 2)])', 'http://www.opengis.net/def/crs/OGC/1.3/CRS84'],
  ['geometryType([MULTIPOINT(1 2)])', 'http://www.opengis.net/ont/sf#MultiPoint'],
  ['dimension([GEOMETRYCOLLECTION(POINT(1 2), LINESTRING(0 0, 1 1))])', '1'],
  ['coordinateDimension([POINT M (1 2 3)])', '3'],
  ['spatialDimension([POINT M (1 2 3)])', '2'],
  ['is3D([POINT(1 2 3)])', 'true'],
  ['isMeasured([POINT(1 2 3)])', 'false'],
  ['isEmpty(""^^geo:wktLiteral)', 'true'],
  ['isEmpty([POINT(0 0)])', 'false'],
  ['isSimple([LINESTRING(0 0, 2 2, 2 0, 0 2)])', 'false'],
  [`isSimple(${box(0, 0, 1, 1)})`, 'true'],
  ['numGeometries([MULTIPOINT(1 2, 3 4)])', '2'],
  ['geometryN([MULTIPOINT(1 2, 3 4)], 2)', 'POINT(3 4)'],
  ['geometryN([MULTIPOINT(1 2, 3 4)], 0)', undefined],
  ['maxZ([LINESTRING(0 0 7, 1 1 5)])', '7'],
  ['minZ([POINT(1 2)])', undefined],
  ['metricDistance([POINT EMPTY], [POINT(0 0)])', undefined],
])('%s is %s', async (call, expected) => {
  expect(await valuesOf(`geof:${call}`)).toEqual([expected]);
});

test.each([
  ['[POINT(1)]', 'expected a number at character 8'],
  ['[POINT(1 2) x]', 'expected the end of the text at character 12'],
  ['[LINESTRING(1 2, 3 4 5)]', 'expected "," or ")" at character 21'],
  ['[POLYGON((0 0, 1 0, 1 1, 0 1))]', 'a ring must end where it starts'],
  ['[POINT(0 91)]', 'the latitude 91 is not between -90 and 90'],
  [`[${'GEOMETRYCOLLECTION('.repeat(9000)}]`, 'the limit geometryNesting is 64'],
  [json('{"type":"Point","coordinates":["1",2]}'), 'expected a position'],
  [json('null'), 'expected a "type"'],
  ['"POINT(1 2)"', 'neither a geo:wktLiteral nor a geo:geoJSONLiteral'],
  [MERCATOR, 'EPSG/0/3857> is not supported'],
])('bad shape %# in the data drops its row, with a warning', async (shape, warning) => {
  const repository = await openRepository({ data: withShapes(`:a :at ${shape} . :b :at [POINT(1 1)] .`) });
  const result = await query(
    repository,
    withShapes('SELECT ?s { ?s :at ?g FILTER geof:sfDisjoint(?g, [POINT(5 5)]) }'),
  );
  expect(await result.toArray()).toHaveLength(1);
  expect(result.warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  [`geof:isEmpty(${MERCATOR})`, /geof:isEmpty: the CRS <.*3857> is not supported/],
  ['geof:distance([POINT(0 0)], [POINT(1 1)])', /takes 3 arguments, not 2/],
  ['geof:sfNear([POINT(0 0)])', /unknown function/],
])('%s fails the query', async (expression, message) => {
  await expect(valuesOf(expression)).rejects.toThrow(message);
});

test('aggregates sum up the shapes of each group', async () => {
  const data = withShapes(`:a :at ${box(0, 0, 2, 2)}, ${box(2, 0, 4, 2)} . :b :at [POINT(1 1)], "no shape" .`);
  const rows = await rowsOf(
    await openRepository({ data }),
    withShapes(`SELECT ?s (STR(geof:aggCentroid(?g)) AS ?centre) (geof:sfEquals(geof:aggUnion(?g), geof:aggBoundingBox(?g)) AS ?same)
      { ?s :at ?g } GROUP BY ?s ORDER BY ?s`),
  );
  expect(rows).toEqual([{ s: ':a', centre: '"POINT(2 1)"', same: 'true' }, { s: ':b' }]);
});

test('an update may call the functions, inside EXISTS too', async () => {
  const repository = await openRepository({ data: withShapes(':a :at [POINT(1 1)] . :b :at [POINT EMPTY] .') });
  await update(repository, 'DELETE { ?s :at ?g } WHERE { ?s :at ?g FILTER EXISTS { FILTER geof:isEmpty(?g) } }');
  expect(await rowsOf(repository, 'SELECT ?s { ?s :at ?g }')).toEqual([{ s: ':a' }]);
});
