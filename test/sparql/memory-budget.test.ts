import { expect, test } from 'vitest';
import { MemoryError } from '../../src/base/errors.js';
import { openRepository, query, rowsOf, update } from '../support/repository.js';

const NODES = 1000;
const data = Array.from(
  { length: NODES },
  (_, index) => `:n${index} :number ${index} ; :label "label ${index}" ; :link :n${(index + 1) % NODES} .`,
).join('\n');
const PAIRS = '?a :number ?x . ?b :number ?y';
const LABELS = '?a :label ?x . ?b :label ?y';
const limits = { queryMemory: 2 ** 20 };

function pathSearch(settings, edges) {
  return `PREFIX path: <https://qlever.cs.uni-freiburg.de/pathSearch/> SELECT * { SERVICE path: { [] ${settings} ;
    path:start ?a ; path:end ?b ; path:pathColumn ?path ; path:edgeColumn ?edge . { ${edges} } } }`;
}

async function readToEnd({ answer }) {
  const batches = [];
  for await (const batch of answer.batches) batches.push(batch);
  return batches;
}

const tenfold = (text) => `REPLACE(${text}, ".", "${'$0'.repeat(10)}")`;
const hugeText = Array.from({ length: 12 }).reduce(tenfold, '"a"');

test.for([
  ['the table of a join', `SELECT * { { SELECT ?a ?b { ${PAIRS} } } { SELECT ?a ?b { ${LABELS} } } }`],
  ['DISTINCT', `SELECT (COUNT(*) AS ?n) { SELECT DISTINCT ?x ?y { ${PAIRS} } }`],
  ['groups and their aggregates', `SELECT (COUNT(*) AS ?n) { ${PAIRS} } GROUP BY ?a ?b`],
  ['groups and their aggregates', `SELECT (COUNT(DISTINCT *) AS ?n) { ${PAIRS} }`],
  ['groups and their aggregates', `SELECT (GROUP_CONCAT(?x) AS ?all) { ${LABELS} }`],
  ['the rows to sort', `SELECT * { ${PAIRS} } ORDER BY ?y`],
  ['the nodes that a property path reaches', 'SELECT (COUNT(*) AS ?n) { ?a :link+ ?b }'],
  ['the terms that it computes', `SELECT (CONCAT(?x, ?y) AS ?both) { ${LABELS} }`],
  ['a text that it computes', `SELECT (${hugeText} AS ?text) {}`],
  ['the triples that CONSTRUCT must not repeat', `CONSTRUCT { ?a :near ?b } { ${PAIRS} }`],
  ['a path search', pathSearch('path:source :n0', `${PAIRS} FILTER(?x != ?y)`)],
])('a query fails alone when it has no room for %s: %s', async ([purpose, text]) => {
  const repository = await openRepository({ data, limits });
  const error = await query(repository, text)
    .then(readToEnd)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(MemoryError);
  expect(error.message).toContain(`no room for ${purpose} (the limit queryMemory is 1 MiB`);
  expect(await rowsOf(repository, 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }')).toEqual([{ n: '3000' }]);
});

test.for([
  ['rows that only pass through', `SELECT (COUNT(*) AS ?n) { ${PAIRS} FILTER(?x <= ?y) }`, '500500'],
  ['a sort under a LIMIT', `SELECT (?x AS ?n) { ${PAIRS} } ORDER BY DESC(?x + ?y) LIMIT 1`, '999'],
  [
    'memory that each of many steps lets go again',
    `SELECT (SUM(?count) AS ?n) { ${Array(60).fill('{ SELECT (COUNT(DISTINCT ?x) AS ?count) { ?a :label ?x } }').join(' UNION ')} }`,
    '60000',
  ],
])('the limit does not count %s', async ([, text, n]) => {
  expect(await rowsOf(await openRepository({ data, limits }), text)).toEqual([{ n }]);
});

test('an update that has no room changes nothing', async () => {
  const repository = await openRepository({ data, limits });
  const text = `DELETE { ?a :number ?x } INSERT { ?a :near ?b } WHERE { ${PAIRS} FILTER(?y < 50) }`;
  await expect(update(repository, text)).rejects.toThrow('no room for the quads that wait');
  expect(await rowsOf(repository, 'SELECT (COUNT(*) AS ?n) { ?s :number ?o }')).toEqual([{ n: '1000' }]);
});

test('an answer with a long text in every row comes whole, in small pieces', async () => {
  const repository = await openRepository({ data: `${data} :a :text "${'long '.repeat(4000)}" .` });
  const result = await query(repository, 'SELECT ?text ?x { :a :text ?text . ?b :number ?x }');
  const lengths = [];
  const numbers = [];
  for await (const chunk of result.answer.batches) {
    lengths.push(chunk.size);
    numbers.push(...chunk.columns[1].map(({ value }) => value));
  }
  expect(new Set(numbers).size).toBe(NODES);
  expect(Math.max(...lengths)).toBeLessThan(NODES / 5);
});
