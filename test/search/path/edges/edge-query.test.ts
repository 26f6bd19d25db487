import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hashesOf } from '../../../../src/store/terms/dictionary.js';
import { EX, openRepository, rowsOf, testOnEveryStore, update, withPrefixes } from '../../../support/repository.js';
import { pathsOf, service } from '../helpers.js';

const node = (query) => `[ mdlc:type mdlc:pathSearchNode ; search:indexid :legs ; mdlc:edgeQuery """${query}""" ]`;
const modelOf = (query) => `mdlc:main mdlc:node ${node(query)} .`;
const search = (parameters) => service(`indexid :legs; ${parameters}`, null);

const LEG = '?leg :from ?start ; :to ?end ; :km ?km';
const LEGS = {
  model: modelOf(`SELECT ?start ?end ?km (?km * 1000 AS ?metres) { ${LEG} }`),
  data: ':ab :from :a ; :to :b ; :km 2 . :bc :from :b ; :to :c ; :km 2 . :ac :from :a ; :to :c ; :km 9 .',
};

testOnEveryStore('an edge query follows writes and answers to its id', LEGS, async (repository) => {
  const costs = (algorithm) =>
    pathsOf(repository, search(`algorithm pathSearch:${algorithm}; source :a; target :c; weight ?km; cost ?c`), ['c']);
  expect(await costs('shortestPath')).toEqual(['a b c | 4,4']);
  await update(repository, 'DELETE DATA { :bc :km 2 } ; INSERT DATA { :bc :km 8 }');
  expect(await costs('shortestPath')).toEqual(['a c | 9']);
  await repository.reindex({ index: 'legs' });
  expect(await costs('allPaths')).toEqual(['a b c | 10,10', 'a c | 9']);
  expect(await pathsOf(repository, service('source :a; indexid :other', null))).toEqual([]);
});

test('a computed property takes no term id, and joins with the same term once the store has it', async () => {
  const [repository, plain] = [await openRepository(LEGS), await openRepository({ data: LEGS.data })];
  const status = await repository.status();
  expect(status.terms).toBe((await plain.status()).terms);
  expect(status.indexes).toMatchObject([{ id: `${EX}legs`, kind: 'pathSearchNode', entries: 3 }]);
  await update(repository, 'INSERT DATA { :far :is 9000 }');
  const text = `SELECT ?end { ${search('source :a; edgeProperty ?metres')} :far :is ?metres }`;
  expect(await rowsOf(repository, text)).toEqual([{ end: ':c' }]);
});

test('computed nodes with the same hash keep their own edges', async () => {
  const [one, other] = namesWithOneHash();
  const repository = await openRepository({
    model: modelOf(`SELECT ?start ?end { ?end :after ?name BIND(IRI(CONCAT("${EX}", ?name)) AS ?start) }`),
    data: `:a :after "${one}", "${other}" . :b :after "${other}" .`,
  });
  expect(await pathsOf(repository, search(`source :${one}`))).toEqual([`${one} a`]);
  await update(repository, `DELETE DATA { :a :after "${one}" }`);
  expect(await pathsOf(repository, search('maxDepth 1'))).toEqual([`${other} a`, `${other} b`]);
});

function namesWithOneHash() {
  const names = new Map();
  for (let count = 0; ; count++) {
    const name = `n${(Math.imul(count, 0x9e3779b1) >>> 0).toString(36)}`;
    const [hash] = hashesOf([EX + name]);
    if (names.has(hash)) return [names.get(hash), name];
    names.set(hash, name);
  }
}

test('a search for a property that the query does not select is told which there are', async () => {
  const answer = pathsOf(await openRepository(LEGS), search('source :a; weight ?w'));
  await expect(answer).rejects.toThrow(/\?w needs .* have only \?km, \?metres/);
});

test('a trace tells whether a triple changes the edges', async () => {
  const { modelTools } = await openRepository(LEGS);
  expect((await modelTools.trace({ triple: ':ab :km 3' })).indexes).toEqual([`${EX}legs`]);
  const { nodes } = await modelTools.trace({ triple: ':nowhere :km 3' });
  expect(nodes.at(-1)).toMatchObject({ outcome: 'stopped', stoppedBy: 'query' });
});

const belowFilter = (child) => `mdlc:main mdlc:node [ mdlc:type mdlc:filterNode ; mdlc:paramLink ${child} ;
  mdlc:paramFilter [ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate :km ] ] .`;
test.each([
  ['without ?end', modelOf(`SELECT ?start { ${LEG} }`), 'error', 'lacks ?end'],
  ['with RAND', modelOf(`SELECT ?start ?end (RAND() AS ?w) { ${LEG} }`), 'error', 'cannot use RAND()'],
  ['with an aggregate', modelOf(`SELECT ?start ?end { ${LEG} } GROUP BY ?start ?end`), 'warning', 'read much'],
  ['with both ends computed', modelOf('SELECT (?a AS ?start) (?b AS ?end) { ?a :to ?b }'), 'warning', 'read much'],
  ['with a misspelt predicate', modelOf('SELECT * { ?start :form ?end }'), 'warning', 'no triple has the predicate'],
  ['below a filter', belowFilter(node(`SELECT * { ${LEG} }`)), 'warning', 'whatever the filters above'],
])('the check of a model reports an edge query %s', async (_name, model, severity, cause) => {
  const repository = await openRepository({ data: LEGS.data });
  const { diagnostics } = await repository.planModel({ text: withPrefixes(model) });
  expect(diagnostics).toMatchObject([{ severity, cause: expect.stringContaining(cause) }]);
});

test('the example model answers the search in its comment', async () => {
  const model = readFileSync('models/edge-query.ttl', 'utf8');
  const repository = await openRepository({
    model,
    data: `[ :from :bern ; :to :zurich ; :km 120 ; :kmPerHour 120 ] . [ :from :zurich ; :to :chur ; :km 100 ; :kmPerHour 100 ] .
      [ :from :bern ; :to :chur ; :km 200 ; :kmPerHour 50 ] . [ :from :bern ; :to :chur ; :km 1 ; :kmPerHour 60 ; :closed true ] .`,
  });
  const rows = await rowsOf(repository, /SELECT.*?ORDER BY \?edge/s.exec(model)[0].replaceAll('\n#', '\n'));
  expect(rows.map(({ to, total }) => [to, parseFloat(total.replace('"', ''))])).toEqual([
    [':zurich', 120],
    [':chur', 120],
  ]);
});
