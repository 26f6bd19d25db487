import { describe, expect, test } from 'vitest';
import { openRepository, rowsOf, sortedRowsOf, testOnEveryStore } from '../../support/repository.js';
import { graph, pathsOf, service } from './helpers.js';

/** From `ab:1 bc:2.5` to a resource for each leg. */
function legs(text) {
  return text
    .split(' ')
    .map((leg) => `[] :from :${leg[0]} ; :to :${leg[1]} ${leg.length > 2 ? `; :km ${leg.slice(3)}` : ''} .`)
    .join('\n');
}

const ROADS = legs('ab:1 bc:1 cd:1 ac:4 ad:9 bx:1');
const LEG_EDGES = '?leg :from ?start ; :to ?end OPTIONAL { ?leg :km ?km }';
const A_TO_D = 'source :a; target :d';
const BY_KM = `${A_TO_D}; weight ?km; cost ?cost`;
const search = (algorithm, parameters, edges = LEG_EDGES) =>
  service(`algorithm pathSearch:${algorithm}; ${parameters}`, edges);

// prettier-ignore
const cases = [
  ['shortestPath counts edges', ROADS, search('shortestPath', `${A_TO_D}; length ?n; cost ?cost`), ['a d | 1 | 1'], ['n', 'cost']],
  ['shortestPath adds up weights', ROADS, search('shortestPath', BY_KM), ['a b c d | 3,3,3 | 1,1,1'], ['cost', 'km']],
  ['shortestPath keeps within maxDepth', ROADS, search('shortestPath', `${BY_KM}; maxDepth 2`), ['a c d | 5,5'], ['cost']],
  ['shortestPath keeps within minDepth', ROADS, search('shortestPath', `${A_TO_D}; minDepth 2`), ['a c d']],
  ['shortestPath follows edges forwards only', ROADS, search('shortestPath', 'source :x; target :a'), []],
  ['shortestPath takes the cheaper of parallel edges', legs('ad:3 ad:2 ad:4'), search('shortestPath', BY_KM), ['a d | 2'], ['km']],
  ['shortestPath starts everywhere without a source', ROADS, search('shortestPath', 'source ?s; target :c'), ['a c | a', 'b c | b'], ['s']],
  ['shortestPath joins each source with its solution', ROADS, `VALUES (?s ?n) { (:a 1) (:b 2) (:a 3) (UNDEF 4) } ${search('shortestPath', 'source ?s; target :c')}`, ['a c | 1', 'a c | 3', 'b c | 2'], ['n']],
  ['shortestPath pairs two lists', ROADS, search('shortestPath', 'source :a, :b; target :c, :d; cartesian false'), ['a c', 'b c d']],
  ['shortestPath follows a path index', graph('ab bc cd bd'), search('shortestPath', A_TO_D, null), ['a b d']],
  ['an undirected edge is given in walking order', ROADS, search('shortestPath', 'source :x; target :a; undirected true'), ['x b a']],
  ['undirected paths start at every node', graph('ab'), search('allPaths', 'undirected true', '?start :to ?end'), ['a b', 'b a']],
  ['allShortestPaths sees that decimals tie', legs('ab:0.1 bd:0.2 ad:0.3 ac:0.2 cd:0.2'), search('allShortestPaths', BY_KM), ['a b d | 0.3,0.3', 'a d | 0.3'], ['cost']],
  ['allShortestPaths sees that doubles tie in any order', legs('ab:7.123456789012344e0 bd:1.4142135623730951e0 ac:1.4142135623730951e0 cd:7.123456789012344e0'), search('allShortestPaths', BY_KM), ['a b d', 'a c d']],
  ['kShortestPaths gives the cheapest k', ROADS, search('kShortestPaths', `${BY_KM}; numPathsPerTarget 2`), ['a b c d | 3,3,3', 'a c d | 5,5'], ['cost']],
  ['longestPath counts edges', ROADS, search('longestPath', `${A_TO_D}; length ?n`), ['a b c d | 3,3,3'], ['n']],
  ['longestPath adds up weights', ROADS, search('longestPath', BY_KM), ['a d | 9'], ['cost']],
  ['anyPath gives one path', ROADS, search('anyPath', 'source :a; target :x'), ['a b x']],
  ['allPaths keeps within minDepth', ROADS, search('allPaths', `${BY_KM}; minDepth 2`), ['a b c d | 3,3,3', 'a c d | 5,5'], ['cost']],
  ['allEdges gives each edge as a path', ROADS, search('allEdges', 'source :a; target :c'), ['a b', 'a c', 'b c']],
  ['allEdges goes round cycles', legs('ab bc cb cc bd dx'), search('allEdges', A_TO_D), ['a b', 'b c', 'b d', 'c b', 'c c']],
  ['allEdges binds the sides to the ends of a walk', legs('ab bc cd'), `VALUES ?s { :a } ${search('allEdges', 'source ?s; target ?t')} VALUES ?t { :c }`, ['a b | a | c', 'b c | a | c'], ['s', 't']],
];
for (const [name, data, group, expected, shown] of cases) {
  testOnEveryStore(name, { data }, async (repository) => {
    expect(await pathsOf(repository, group, shown)).toEqual(expected);
  });
}

test('kShortestPaths without k numbers all paths by their cost', async () => {
  const text = `SELECT DISTINCT ?path ?cost { ${search('kShortestPaths', BY_KM)} }`;
  const rows = await sortedRowsOf(await openRepository({ data: ROADS }), text);
  expect(rows.map((row) => row.cost)).toEqual(['3', '5', '9']);
});

describe.each(['allPaths', 'shortestPath', 'allEdges'])('%s refuses', (algorithm) => {
  const weights = [
    ['a negative weight', 'bd:-10', '-10'],
    ['a weight that is no number', 'bd:"far"', '"far"'],
    ['a weight that is not finite', 'bd:"NaN"^^xsd:double', '"NaN"'],
    ['a missing weight', 'bd', 'unbound'],
  ];
  test.each(weights)('%s, also on an edge that it need not read', async (_name, leg, shown) => {
    const repository = await openRepository({ data: legs(`ad:1 ab:5 ${leg}`) });
    const answer = rowsOf(repository, `SELECT * { ${search(algorithm, BY_KM)} }`);
    await expect(answer).rejects.toMatchObject({ name: 'QueryError' });
    await expect(answer).rejects.toThrow(`?km must be a finite number that is not negative, but is ${shown}`);
    await expect(answer).rejects.toThrow('on an edge at <http://example.org/d>');
  });

  test('a bad weight on an edge that it reads from the store', async () => {
    const repository = await openRepository({ data: graph('ad') });
    const answer = rowsOf(repository, `SELECT * { ${search(algorithm, `${A_TO_D}; weight ?by`, '?start ?by ?end')} }`);
    await expect(answer).rejects.toThrow('?by must be a finite number');
  });
});
