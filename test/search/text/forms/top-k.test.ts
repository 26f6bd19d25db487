import { expect, test } from 'vitest';
import { explanationText } from '../../../../src/sparql/explain/explanation-text.js';
import { rounds, seededRandom } from '../../../support/random.js';
import { openRepository, rowsOf, withPrefixes } from '../../../support/repository.js';

const WORDS = ['gin', 'gin', 'gin', 'gin', 'rum', 'rum', 'sour', 'sugar', 'lime', 'mint'];

/** Few words make many ties. Some subjects have no type, no label, several labels, or text in two graphs. */
function drinks(random, count) {
  const text = () => `"${random.list(1 + random.below(5), () => random.pick(WORDS)).join(' ')}"`;
  const lines = Array.from({ length: count }, (_, number) => [
    `:d${number} :note ${text()} ; :price ${random.below(20)} .`,
    ...random.list(random.below(3), () => `:d${number} rdfs:label ${text()} .`),
    random.chance(0.6) ? `:d${number} a :Drink .` : '',
    random.chance(0.1) ? `:g { :d${number} :note ${text()} }` : '',
  ]);
  return lines.flat().join('\n');
}

const search = (text, score = '?score') => `?s search:matches [ search:query "${text}" ; search:score ${score} ] .`;
const planOf = async (repository, text) => explanationText(await repository.explain(withPrefixes(text)));

test('ORDER BY DESC(?score) LIMIT k gives the rows of a full sort', async () => {
  const random = seededRandom(1);
  const repository = await openRepository({ data: drinks(random, 150) });
  const searches = [
    ...['gin', 'rum mint', 'gin AND lime', 'su*', 'gin^0 mint'].map((text) => search(text)),
    '?s search:matches [ search:query "sour" ; search:score ?score ; search:snippet ?snippet ] .',
    '(?s ?score) <http://jena.hpl.hp.com/ARQ/property#textMatch> "gin mint" .',
    '(?s ?score) <http://jena.apache.org/text#query> ("rum" 30) .',
  ];
  const rests = [
    '',
    '?s a :Drink .',
    '?s rdfs:label ?label .',
    'OPTIONAL { ?s rdfs:label ?label }',
    '?s :price ?price FILTER(?price > 17)',
    'MINUS { ?s a :Drink }',
    'FILTER NOT EXISTS { ?s rdfs:label [] }',
    '{ ?s a :Drink } UNION { ?s :price 3 }',
    'VALUES ?s { :d1 :d2 :d3 }',
    search('lime', '?other'),
  ];
  let topKPlans = 0;
  for (let round = 0; round < rounds(16); round++) {
    const columns = random.pick(['?s ?score ?label', 'DISTINCT ?s ?score', 'DISTINCT ?score']);
    const keys = random.pick(['', 'DESC(?s) ?label']);
    const sorted = `SELECT ${columns} { ${random.pick(searches)} ${random.pick(rests)} } ORDER BY DESC(?score) ${keys}`;
    const [offset, limit] = [random.pick([0, 0, 7]), random.pick([1, 3, 10, 40])];
    const text = `${sorted} OFFSET ${offset} LIMIT ${limit}`;
    const [rows, all] = [await rowsOf(repository, text), await rowsOf(repository, sorted)];
    const expected = all.slice(offset, offset + limit);
    // Without further keys, SPARQL leaves the order of ties open.
    const decided = (row) => (keys ? row : row.score);
    expect(rows.map(decided), text).toEqual(expected.map(decided));
    expect(all, text).toEqual(expect.arrayContaining(rows));
    if ((await planOf(repository, text)).includes('top-k')) topKPlans++;
  }
  expect(topKPlans).toBeGreaterThan(rounds(8));
});

test.each([
  ['a join', `SELECT * { ?s a :Drink . ${search('gin')} } ORDER BY DESC(?score) OFFSET 1 LIMIT 2`, /after 3 rows\n/],
  [
    'more keys',
    `SELECT DISTINCT ?s { ${search('gin')} } ORDER BY DESC(?score) ?s LIMIT 2`,
    /2 distinct rows and all ties/,
  ],
  ['a LIMIT alone', `SELECT * { ${search('gin')} } LIMIT 2`, /best first/],
  ['a bound subject', `SELECT * { ${search('gin')} VALUES ?s { :d1 } } ORDER BY DESC(?score) LIMIT 2`, /given \?s/],
])('the plan shows how a search is cut short with %s', async (_, text, expected) => {
  expect(await planOf(await openRepository({ data: drinks(seededRandom(3), 60) }), text)).toMatch(expected);
});

test.each([
  ['DESC(?score)', '', false],
  ['DESC(?score) ?s', '', true],
  ['DESC(?score)', '?s a :Drink', true],
])('ORDER BY %s over a search and { %s } takes a sort: %s', async (keys, rest, isSorted) => {
  const repository = await openRepository({ data: drinks(seededRandom(3), 60) });
  const plan = await planOf(repository, `SELECT * { ${search('gin')} ${rest} } ORDER BY ${keys} LIMIT 2`);
  expect(/\b(order|sort)/i.test(plan), plan).toBe(isSorted);
});

test.each([
  ['the worst come first', `SELECT * { ${search('gin')} } ORDER BY ?score LIMIT 2`],
  ['another key comes first', `SELECT * { ${search('gin')} } ORDER BY ?s DESC(?score) LIMIT 2`],
  [
    'rows are counted',
    `SELECT ?score (COUNT(*) AS ?n) { ${search('gin')} } GROUP BY ?score ORDER BY DESC(?score) LIMIT 2`,
  ],
  [
    'others bind the score',
    `SELECT * { ${search('gin^0')} OPTIONAL { ?s :price ?score } } ORDER BY DESC(?score) LIMIT 2`,
  ],
  ['it is one branch', `SELECT * { { ${search('gin')} } UNION { ?s a :Drink } } ORDER BY DESC(?score) LIMIT 2`],
])('a search runs in full where %s', async (_, text) => {
  expect(await planOf(await openRepository({ data: drinks(seededRandom(3), 20) }), text)).not.toMatch(/best first/);
});
