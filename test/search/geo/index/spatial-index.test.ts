import { expect, test } from 'vitest';
import { booleanLiteral } from '../../../../src/rdf/xsd/literals.js';
import { GEOF } from '../../../../src/search/geo/vocabulary.js';
import { openRepository, update, withPrefixes } from '../../../support/repository.js';
import { linesOf, textModel } from '../../text/helpers.js';

const wkt = (text) => `"${text}"^^geo:wktLiteral`;
const SQUARE = wkt('POLYGON((0 0, 2 0, 2 2, 0 2, 0 0))');
const ORIGIN = wkt('POINT(0 0)');
const FAR_AWAY = Array.from({ length: 200 }, (_, n) => `:far${n} a :Site ; geo:asWKT ${wkt(`POINT(${n - 100} 60)`)} .`);
const DATA = `
  :square a :Area ; geo:asWKT ${SQUARE} .
  :inside a :Site ; geo:asWKT ${wkt('POINT(1 1)')} . :feature geo:hasGeometry :inside .
  :beside a :Site ; geo:asWKT ${wkt('POINT(3 1)')} .
  :fiji a :Site ; geo:asWKT ${wkt('POINT(-179.9 -17)')} .
  :pole a :Site ; geo:asWKT ${wkt('POINT(170 89.9)')} .
  :broken a :Site ; geo:asWKT ${wkt('nan')} .
  :empty geo:asWKT ${wkt('POINT EMPTY')} .
  ${FAR_AWAY.join('\n')}`;

const stepsIn = (branches) =>
  branches.flatMap(({ steps }) => steps.flatMap((step) => [step, ...stepsIn(step.children)]));

async function stepsOf(repository, query) {
  return stepsIn((await repository.explain(withPrefixes(query), { analyze: true })).plans);
}

const isSpatial = ({ detail }) => detail.startsWith('spatial');
const SITE = '?s a :Site ; geo:asWKT ?g';

test.for([
  ['a constant second', `${SITE} FILTER(geof:sfWithin(?g, ${SQUARE}))`, ':inside'],
  ['a constant first', `${SITE} FILTER(geof:sfContains(${SQUARE}, ?g))`, ':inside'],
  ['a negated disjoint', `${SITE} FILTER(!geof:sfDisjoint(${SQUARE}, ?g))`, ':inside'],
  ['a computed constant', `${SITE} FILTER(geof:sfWithin(?g, geof:buffer(${ORIGIN}, 200000, uom:metre)))`, ':inside'],
  ['a path', `?s geo:hasGeometry/geo:asWKT ?g FILTER(geof:sfWithin(?g, ${SQUARE}))`, ':feature'],
  [
    'a bound distance',
    `${SITE} BIND(geof:distance(${ORIGIN}, ?g, uom:metre) AS ?d) FILTER(200 * 1000 > ?d)`,
    ':inside',
  ],
  ['the 180th meridian', `${SITE} FILTER(geof:metricDistance(?g, ${wkt('POINT(179.9 -17)')}) < 30000)`, ':fiji'],
  ['a pole', `${SITE} FILTER(geof:metricDistance(?g, ${wkt('POINT(-10 89.9)')}) < 30000)`, ':pole'],
  ['a join', `${SITE} . ?area a :Area ; geo:asWKT ?shape FILTER(geof:sfWithin(?g, ?shape))`, ':inside'],
  ['VALUES', `${SITE} VALUES ?shape { ${SQUARE} ${ORIGIN} } FILTER(geof:sfWithin(?g, ?shape))`, ':inside'],
  ['OPTIONAL', `:square geo:asWKT ?shape OPTIONAL { ${SITE} FILTER(geof:sfWithin(?g, ?shape)) }`, ':inside'],
  ['EXISTS', `?s a :Area ; geo:asWKT ?a FILTER EXISTS { [] geo:asWKT ?g FILTER(geof:sfWithin(?g, ?a)) }`, ':square'],
])('the index serves a filter with %s, and no step handles the far shapes', async ([, body, expected]) => {
  const repository = await openRepository({ data: DATA });
  const query = `SELECT ?s { ${body} }`;
  expect(await linesOf(repository, query)).toEqual([expected]);
  const steps = await stepsOf(repository, query);
  expect(steps.filter(isSpatial)).toMatchObject([{ operator: 'search', index: expect.any(String) }]);
  expect(Math.max(...steps.map(({ measured }) => measured.rows))).toBeLessThan(10);
});

test('the exact test waits for a type that rules candidates out', async () => {
  const repository = await openRepository({
    data: `${DATA} :field geo:asWKT ${wkt('POLYGON((0 0, 3 0, 0 3, 0 0))')} .`,
  });
  const query = `SELECT ?s { ${SITE} FILTER(geof:sfIntersects(?g, ${wkt('POINT(1 1)')})) }`;
  const steps = await stepsOf(repository, query);
  const filter = steps.findIndex(({ operator }) => operator === 'filter');
  expect([steps.find(isSpatial), steps[filter - 1]].map(({ measured }) => measured.rows)).toEqual([3, 1]);
});

test('an index that lacks some of a predicate’s statements serves only once it has them all', async () => {
  const model = `mdlc:main mdlc:node [ mdlc:type mdlc:filterNode ;
    mdlc:paramFilter [ mdlc:type mdlc:typeFilter ; mdlc:typeFilterPredicate rdf:type ; mdlc:typeFilterObject :Site ] ;
    mdlc:paramLink [ mdlc:type mdlc:luceneNode ] ] .`;
  const repository = await openRepository({ model, data: DATA });
  const query = `SELECT ?s { ?s geo:asWKT ?g FILTER(geof:sfIntersects(?g, ${SQUARE})) }`;
  expect(await linesOf(repository, query)).toEqual([':inside', ':square']);
  expect((await stepsOf(repository, query)).some(isSpatial)).toBe(false);

  await update(repository, 'INSERT DATA { :square a :Site . :empty a :Site }');
  expect(await linesOf(repository, query)).toEqual([':inside', ':square']);
  expect((await stepsOf(repository, query)).some(isSpatial)).toBe(true);
});

test('an update finds the shapes that it has itself inserted', async () => {
  const repository = await openRepository({ data: DATA });
  await update(
    repository,
    `INSERT DATA { :new geo:asWKT ${ORIGIN} } ;
     INSERT { ?s a :Found } WHERE { ?s geo:asWKT ?g FILTER(geof:sfEquals(?g, ${ORIGIN})) }`,
  );
  expect(await linesOf(repository, 'SELECT ?s { ?s a :Found }')).toEqual([':new']);
});

test.for(['builtinEngine', 'flexSearchEngine'])('a malformed geometry is stored and counted (%s)', async (engine) => {
  const repository = await openRepository({ model: textModel(`mdlc:engine mdlc:${engine}`), data: DATA });
  const counts = async () => (await repository.status()).indexes[0].counts;
  expect(await linesOf(repository, 'SELECT ?g { :broken geo:asWKT ?g }')).toEqual([wkt('nan')]);
  expect(await counts()).toEqual({ geometries: 206, malformedGeometries: 1 });

  await update(repository, 'DELETE WHERE { :broken ?p ?o }');
  expect(await counts()).toEqual({ geometries: 206, malformedGeometries: 0 });
  await update(repository, 'CLEAR ALL');
  expect(await counts()).toBeUndefined();
});

test('a query is warned of the malformed geometries that the index passes over', async () => {
  const repository = await openRepository({ data: DATA });
  const { warnings } = await repository.explain(withPrefixes(`ASK { ${SITE} FILTER(geof:sfWithin(?g, ${SQUARE})) }`));
  expect(warnings).toEqual([expect.stringMatching(/pass over 1 of the values of <.*asWKT>/)]);
});

test('a relation that a plug-in has replaced is not narrowed', async () => {
  const functions = { [`${GEOF}sfWithin`]: () => booleanLiteral(true) };
  const repository = await openRepository({ data: DATA, plugins: [{ name: 'lenient', functions }] });
  expect(await linesOf(repository, `SELECT ?s { ${SITE} FILTER(geof:sfWithin(?g, ${SQUARE})) }`)).toHaveLength(205);
});
