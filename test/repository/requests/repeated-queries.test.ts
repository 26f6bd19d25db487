import { expect, test } from 'vitest';
import { RecentValues } from '../../../src/base/recent-values.js';
import { namedNode } from '../../../src/rdf/terms.js';
import { EX, openRepository, query, rowsOf, update } from '../../support/repository.js';

const DATA = ':a :p 1 ; :next :b ; :name "Ann" . :b :p 2 ; :next :c . :g { :c :p 3 }';

/** The third run is the first that can use a remembered plan. */
async function thrice(run) {
  const first = await run();
  expect([await run(), await run()]).toEqual([first, first]);
  return first;
}

test.for([
  'SELECT * { ?s :p ?o OPTIONAL { ?s :name ?n } FILTER NOT EXISTS { ?s :next :c } }',
  'SELECT (SUM(?o) AS ?sum) { ?s :p ?o ; :next+ ?t }',
  'SELECT * { VALUES ?s { :b :a } ?s :p ?o } ORDER BY DESC(?o) LIMIT 1',
  'SELECT * { VALUES ?s { :absent "other" } BIND(STR(?s) AS ?text) }',
  'SELECT ?s { ?s search:matches [ search:query "ann" ] }',
  'SELECT (geof:asWKT("POINT(1 2)"^^geo:wktLiteral) AS ?w) {}',
])('a query gives the same rows each time: %s', async (text) => {
  const repository = await openRepository({ data: DATA });
  expect(await thrice(() => rowsOf(repository, text))).not.toEqual([]);
});

test('a repeated query follows the data, the prefixes and its options', async () => {
  const repository = await openRepository({ data: DATA });
  const values = (text, options) =>
    thrice(async () => (await (await repository.query(text, options)).toArray()).map((row) => row.get('o').value));
  const text = 'SELECT ?o { ?s x:p ?o } ORDER BY ?o';
  await repository.changePrefixes({ x: EX }, { mode: 'patch' });
  expect(await values(text)).toEqual(['1', '2']);
  expect(await values(text, { unionDefaultGraph: true })).toEqual(['1', '2', '3']);
  expect(await values(text, { dataset: { defaultGraphs: [namedNode(`${EX}g`)], namedGraphs: [] } })).toEqual(['3']);
  await expect(repository.query(text, { strict: true })).rejects.toThrow('unknown prefix');

  await repository.changePrefixes({ x: 'urn:' }, { mode: 'patch' });
  expect(await values(text)).toEqual([]);
  await update(repository, 'INSERT DATA { :a <urn:p> 4 }');
  expect(await values(text)).toEqual(['4']);

  expect(await values('SELECT ?o { <a> <p> ?o }', { baseIri: EX })).toEqual(['1']);
  expect(await values('SELECT ?o { <a> <p> ?o }')).toEqual([]);
});

test('each run has its own random values, blank nodes and warnings', async () => {
  const repository = await openRepository({ data: DATA });
  const rows = [];
  for (let run = 0; run < 4; run++)
    rows.push(...(await rowsOf(repository, 'SELECT (UUID() AS ?u) (BNODE() AS ?b) {}')));
  expect(new Set(rows.flatMap(Object.values)).size).toBe(8);

  const unanswered = 'ASK { ?s search:matches [ search:query "ann" ; search:indexid :none ] }';
  expect(await thrice(async () => (await query(repository, unanswered)).warnings)).toHaveLength(1);
});

test('values are forgotten unless they are asked for', () => {
  const values = new RecentValues(100);
  values.set('kept', 1);
  values.set('dropped', 2);
  for (let number = 0; number < 100; number++) {
    values.set(`text ${number}`, number);
    expect(values.get('kept')).toBe(1);
  }
  expect(values.get('dropped')).toBeUndefined();
});
