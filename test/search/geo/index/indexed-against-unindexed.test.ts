import { expect, test } from 'vitest';
import { APART_RELATIONS, CONTACT_RELATIONS } from '../../../../src/search/geo/vocabulary.js';
import { TEST_STORES } from '../../../support/backends.js';
import { rounds, seededRandom } from '../../../support/random.js';
import { EX, openRepository, sortedRowsOf, update, withPrefixes } from '../../../support/repository.js';
import { textModel } from '../../text/helpers.js';
import { randomGeometryObject, randomShape } from './random-shapes.js';

/** One for each model. */
const SEEDS = 4;
const wktFields = `http://www.opengis.net/ont/geosparql#asWKT ${EX}outline`;
const NO_INDEX = 'mdlc:main mdlc:node [ mdlc:type mdlc:pathSearchNode ] .';
const MODELS = [
  textModel('', { wktFields }),
  textModel('mdlc:engine mdlc:flexSearchEngine', { wktFields }),
  textModel('mdlc:luceneReindexQuery "SELECT * { { ?s ?p ?o ; a :A } UNION { ?s ?p ?o FILTER(?p = :outline) } }"', {
    wktFields,
  }),
  textModel(),
];

/** Each of the models has an index that serves one of these. */
const NORTHERN_SHAPES = ['geo:asWKT', ':outline'].map(
  (predicate) => `SELECT * { ?s ${predicate} ?a
    FILTER geof:sfIntersects(?a, "POLYGON((-180 0, 180 0, 180 90, -180 90, -180 0))"^^geo:wktLiteral) }`,
);

function randomQuads(random, count) {
  const quads = random.list(count, () => {
    const subject = `:s${random.below(30)}`;
    const predicate = random.pick(['geo:asWKT', 'geo:asWKT', ':outline', ':unindexed']);
    const triples = `${subject} ${predicate} ${randomGeometryObject(random)} ; a ${random.pick([':A', ':B'])} .
      :f${random.below(9)} geo:hasGeometry ${subject} .`;
    return random.pick([
      triples,
      triples,
      `GRAPH :g${random.below(2)} { ${triples} }`,
      `${triples} GRAPH :g0 { ${triples} }`,
    ]);
  });
  return quads.join('\n');
}

function randomTest(random, one, other) {
  const pair = (random.chance(0.5) ? [one, other] : [other, one]).join(', ');
  const metres = random.pick([0, 300, 60_000, 250_000, 1_000_000, 9_000_000]);
  return random.pick([
    `geof:${random.pick([...CONTACT_RELATIONS, ...APART_RELATIONS])}(${pair})`,
    `geof:${random.pick(['sfIntersects', 'sfWithin', 'sfTouches'])}(${pair})`,
    `geof:sfIntersects(${pair}) = ${random.pick(['true', 'false'])}`,
    `!geof:${random.pick([...APART_RELATIONS, 'sfIntersects'])}(${pair})`,
    `geof:relate(${pair}, "${random.pick(['T********', 'FF*FF****', '**T******', '****0****'])}")`,
    `geof:distance(${pair}, uom:metre) ${random.pick(['<', '<=', '<=', '>', '='])} ${metres}`,
    `${metres / 100_000} >= geof:distance(${pair}, uom:degree)`,
    `geof:metricDistance(${pair}) / 1000 <= ${metres} / 1000`,
  ]);
}

function randomQuery(random) {
  const shapeOf = (subject, shape) =>
    random.pick([
      `${subject} geo:asWKT ${shape} .`,
      `${subject} geo:asWKT ${shape} ; a :A .`,
      `${subject} :outline ${shape} .`,
      `${subject} :unindexed ${shape} .`,
      `${subject} geo:hasGeometry/(geo:asWKT|:outline) ${shape} .`,
      `GRAPH ${random.pick(['?graph', ':g1'])} { ${subject} geo:asWKT ${shape} }`,
      `{ ${subject} :outline ${shape} } UNION { ${subject} ${random.pick(['geo:asWKT', ':unindexed'])} ${shape} }`,
      `${subject} a :B OPTIONAL { ${subject} :outline ${shape} }`,
      `{ SELECT ${subject} ${shape} { ${subject} :outline ${shape} } }`,
    ]);
  const [first, second, constant] = [shapeOf('?s', '?a'), shapeOf('?t', '?b'), randomShape(random)];
  const [near, paired] = [randomTest(random, '?a', constant), randomTest(random, '?a', '?b')];
  const body = random.pick([
    `${first} FILTER(${near})`,
    `${first} FILTER(${randomTest(random, '?a', `geof:envelope(${constant})`)})`,
    `${first} FILTER(${near} ${random.pick(['||', '&&'])} ${randomTest(random, '?a', randomShape(random))})`,
    `${first} BIND(${near} AS ?holds) FILTER(${random.pick(['?holds', '!?holds'])})`,
    `${first} BIND(geof:metricDistance(?a, ${constant}) AS ?d) FILTER(?d < 400000)`,
    `BIND(${randomGeometryObject(random)} AS ?b) ${first} FILTER(${paired})`,
    `${first} VALUES ?b { ${constant} UNDEF ${randomGeometryObject(random)} } FILTER(${paired})`,
    `${first} ${second} FILTER(${paired})`,
    `${first} ${second} FILTER(${paired} && ${near})`,
    `${first} { ${second} FILTER(${paired}) }`,
    `${first} OPTIONAL { ${second} FILTER(${paired}) }`,
    `${first} OPTIONAL { ${second} FILTER(${near}) }`,
    `${first} FILTER ${random.pick(['', 'NOT'])} EXISTS { ${second} FILTER(${paired}) }`,
    `?s a :A MINUS { ${first} FILTER(${near}) }`,
    `GRAPH ?outer { ${first} FILTER(${near}) }`,
  ]);
  return `SELECT * ${random.pick(['', '', '', 'FROM :g0 FROM :g1 FROM NAMED :g1'])} { ${body} }`;
}

test('the index changes no answer on levels of the grid that are too full to read whole', async () => {
  const random = seededRandom(7);
  const point = () => `"POINT(${random.below(3600) / 10 - 180} ${random.below(1800) / 10 - 90})"^^geo:wktLiteral`;
  const data = random.list(1500, (index) => `:s${index} geo:asWKT ${point()} .`).join('\n');
  const [indexed, plain] = [await openRepository({ data }), await openRepository({ data, model: NO_INDEX })];
  for (const centre of ['0 0', '180 10', '-179.5 -40', '20 90', '-100 -88']) {
    const query = `SELECT ?s { ?s geo:asWKT ?a FILTER(geof:metricDistance(?a, "POINT(${centre})"^^geo:wktLiteral) < 1.5e6) }`;
    const rows = await sortedRowsOf(indexed, query);
    expect(rows.length).toBeGreaterThan(0);
    expect(rows).toEqual(await sortedRowsOf(plain, query));
  }
});

test.for(Array.from({ length: SEEDS }, (_, seed) => seed))('the index changes no answer (seed %i)', async (seed) => {
  const random = seededRandom(seed);
  const store = TEST_STORES[Math.floor(seed / 2) % TEST_STORES.length];
  const indexed = await openRepository({ model: MODELS[seed % MODELS.length], store });
  const plain = await openRepository({ model: NO_INDEX });
  let served = 0;

  for (let round = 0; round < 2; round++) {
    // The DELETE reads the draft that the INSERT has left.
    const change = `INSERT DATA { ${randomQuads(random, 30)} } ;
      DELETE { ?s geo:asWKT ?a } WHERE { ?s geo:asWKT ?a FILTER(geof:sfIntersects(?a, ${randomShape(random)})) } ;
      DELETE WHERE { :s${random.below(30)} ?p ?o }`;
    const { added, removed } = await update(plain, change);
    expect(await update(indexed, change), change).toMatchObject({ added, removed });

    for (const query of [...NORTHERN_SHAPES, ...random.list(rounds(5), () => randomQuery(random))]) {
      const rows = await sortedRowsOf(indexed, query);
      expect(rows.map(Object.entries), query).toEqual((await sortedRowsOf(plain, query)).map(Object.entries));
      if (rows.length > 0 && JSON.stringify(await indexed.explain(withPrefixes(query))).includes('spatial')) served++;
    }
  }
  expect(served).toBeGreaterThan(0);
});
