import { describe, expect, test } from 'vitest';
import { openRepository, query, rowsOf, sortedRowsOf, testOnEveryStore, update } from '../../support/repository.js';
import { graph, pathsOf, rawService, service } from './helpers.js';

const CHAIN = graph('ab bc cd');
const SHORTCUT = graph('ab bc ac cd');
const CYCLE = graph('ab bc ca');
const CROSSING = graph('am bm mx my');
const FAN = graph('sa sb sc at bt ct tu');
const LEGS = `:a :leg :l1, :l3 . :b :leg :l2 .
  :l1 :arrives :b ; :km 4 . :l2 :arrives :c ; :km 7 ; :toll 2 . :l3 :arrives :c ; :km 20 .`;
const LEG_EDGES = '?start :leg ?leg . ?leg :arrives ?end ; :km ?km .';
const DEPOTS = `${CROSSING} :a :depot "North" . :b :depot "South" . :x :port "East" . :y :port "West" .`;
const BOTH_SIDES = 'source ?source; target ?target';
const FROM_SOURCE = service('source ?source; target :x');
const CROSSED = ['a m x', 'a m y', 'b m x', 'b m y'];

function testPaths(cases) {
  for (const [name, data, group, expected, shown] of cases) {
    testOnEveryStore(name, { data }, async (repository) => {
      expect(await pathsOf(repository, group, shown)).toEqual(expected);
    });
  }
}

describe('paths', () => {
  // prettier-ignore
  testPaths([
    ['has a row for each edge', CHAIN, service('algorithm pathSearch:allPaths; source :a; target :d'), ['a b c d']],
    ['takes both ways through a diamond', graph('ab ac bd cd de xe'), service('source :a; target :e'), ['a b d e', 'a c d e']],
    ['follows edges forwards only', CHAIN, service('source :d; target :a'), []],
    ['follows only the edge pattern', `${CHAIN} :a :near :z .`, service('source :a; target :z'), []],
    ['follows a reversed pattern', CHAIN, service('source :d; target :a', '?end :to ?start'), ['d c b a']],
    ['finds nothing by an unknown predicate', CHAIN, service('source :a', '?start :absent ?end'), []],
    ['finds nothing from an unknown node', CHAIN, service('source :nowhere'), []],
    ['gives every prefix without a target', SHORTCUT, service('source :a'), ['a b', 'a b c', 'a b c d', 'a c', 'a c d']],
    ['binds a free target', CHAIN, service('source :b; target ?target'), ['b c d | d,d', 'b c | c'], ['target']],
    ['starts everywhere without a source', SHORTCUT, service('target :d'), ['a b c d', 'a c d', 'b c d', 'c d']],
    ['binds a free source', CHAIN, service('source ?source; target :c'), ['a b c | a,a', 'b c | b'], ['source']],
    ['gives all paths without either side', graph('ab bc'), service(), ['a b', 'a b c', 'b c']],
    ['never closes a cycle', CYCLE, service('source :a'), ['a b', 'a b c']],
    ['has no path from a node to itself', CYCLE, service('source :b; target :a, :b'), ['b c a']],
    ['holds no node twice', graph('ab ac bc cb'), service('source :a; target :b'), ['a b', 'a c b']],
    ['skips loops', graph('aa ab bb bc'), service('source :a; target :c'), ['a b c']],
    ['runs on through a target', CHAIN, service('source :a; target :b, :d'), ['a b', 'a b c d']],
    ['may end in a literal', ':a :to :b . :b :to "z" .', service('target "z"; source :a'), ['a b "z"']],
    ['keeps paths within maxDepth', SHORTCUT, service('source :a; target :d; maxDepth 2'), ['a c d']],
    ['finds nothing beyond maxDepth', SHORTCUT, service('source :a; target :d; maxDepth 1'), []],
    ['finds nothing with maxDepth 0', SHORTCUT, service('source :a; maxDepth 0'), []],
    ['takes the last of a repeated setting', SHORTCUT, service('source :a; maxDepth 3; maxDepth 1'), ['a b', 'a c']],
    ['gives all paths below the cap', FAN, service('source :s; target :t; numPathsPerTarget 10'), ['s a t', 's b t', 's c t']],
    ['has no cap if it is negative', FAN, service('source :s; target :t; numPathsPerTarget -1'), ['s a t', 's b t', 's c t']],
    ['finds nothing with a cap of 0', FAN, service('source :s; numPathsPerTarget 0'), []],
    ['does not spend the cap on a path that is too long', graph('ac cb ab bd'), service('source :a; target :d; numPathsPerTarget 1; maxDepth 2'), ['a b d']],
  ]);

  testOnEveryStore('caps each pair of source and target', { data: FAN }, async (repository) => {
    const paths = await pathsOf(repository, service('source :s; target :t, :u, :a; numPathsPerTarget 2'));
    expect(paths.map((path) => path.at(-1)).sort()).toEqual(['a', 't', 't', 'u', 'u']);
  });

  testOnEveryStore('follows updates', { data: CHAIN }, async (repository) => {
    await update(repository, 'INSERT DATA { :a :to :n . :n :to :d }');
    expect(await pathsOf(repository, service('source :a; target :d'))).toEqual(['a b c d', 'a n d']);
    await update(repository, 'DELETE DATA { :b :to :c }');
    expect(await pathsOf(repository, service('source :a; target :d'))).toEqual(['a n d']);
  });
});

describe('edges', () => {
  const PARALLEL = ':a :bus :b ; :tram :b . :b :bus :c .';
  const GRAPHS = ':a :to :b . :g { :a :to :c . :c :to :d } :h { :a :to :c }';
  const A_TO_C = 'source :a; target :c';
  // prettier-ignore
  testPaths([
    ['carry properties', LEGS, service(`${A_TO_C}; edgeProperty ?leg, ?km`, LEG_EDGES), ['a b c | l1,l2 | 4,7', 'a c | l3 | 20'], ['leg', 'km']],
    ['hide their other variables', LEGS, service(A_TO_C, LEG_EDGES), ['a b c | -,-', 'a c | -'], ['km']],
    ['may leave a property unbound', LEGS, service(`${A_TO_C}; edgeProperty ?toll`, `${LEG_EDGES} OPTIONAL { ?leg :toll ?toll }`), ['a b c | -,2', 'a c | -'], ['toll']],
    ['are dropped by a filter inside', LEGS, service(A_TO_C, `${LEG_EDGES} FILTER (?km > 5)`), ['a c']],
    ['are told apart by a property', PARALLEL, service(`${A_TO_C}; edgeProperty ?by`, '?start ?by ?end'), ['a b c | bus,bus', 'a b c | tram,bus'], ['by']],
    ['are parallel without one', PARALLEL, service(A_TO_C, 'SELECT ?start ?end { ?start ?by ?end }'), ['a b c', 'a b c']],
    ['are merged by DISTINCT', PARALLEL, service(A_TO_C, 'SELECT DISTINCT ?start ?end { ?start ?by ?end }'), ['a b c']],
    ['need both ends', CHAIN, service('', 'VALUES (?start ?end) { (:p :q) (:q UNDEF) (UNDEF :p) }'), ['p q']],
    ['come from the default graph', GRAPHS, service('source :a'), ['a b']],
    ['come from the graph around the service', GRAPHS, `GRAPH :g { ${service('source :a')} }`, ['a c', 'a c d']],
    ['may come from another search', CHAIN, service('source :a', `SELECT (?s AS ?start) (?t AS ?end) { ${rawService('source ?s; target ?t; start ?x; end ?y; pathColumn ?p; edgeColumn ?e', '{ ?x :to ?y }')} FILTER (?e = 2) }`), ['a d']],
  ]);

  testOnEveryStore('count once in several default graphs', { data: GRAPHS }, async (repository) => {
    const text = `SELECT ?end FROM :g FROM :h { ${service('source :a; maxDepth 1')} }`;
    expect(await rowsOf(repository, text)).toEqual([{ end: ':c' }]);
  });

  testOnEveryStore('are searched graph by graph', { data: GRAPHS }, async (repository) => {
    const text = `SELECT ?g ?t { GRAPH ?g { ${service('source :a; target ?t')} FILTER (?edge = 0) } }`;
    const rows = await sortedRowsOf(repository, text);
    expect(rows.map(({ g, t }) => g + t)).toEqual([':g:c', ':g:d', ':h:c']);
  });
});

describe('sides', () => {
  const TABLE = 'VALUES (?source ?target) { (:a :x) (:b :y) }';
  const PAIRED = service(`${BOTH_SIDES}; cartesian false`);
  // prettier-ignore
  testPaths([
    ['are crossed', CROSSING, service('source :a, :b; target :x, :y'), CROSSED],
    ['are paired in written order', CROSSING, service('source :a, :b; target :y, :x; cartesian false'), ['a m y', 'b m x']],
    ['are crossed if their lengths differ', CROSSING, service('source :a, :b; target :x; cartesian false'), ['a m x', 'b m x']],
    ['repeat a source but not a target', CROSSING, service('source :a, :a; target :x, :x'), ['a m x', 'a m x']],
    ['take VALUES before the service', CROSSING, `VALUES ?source { :a :b } ${FROM_SOURCE}`, ['a m x | a,a', 'b m x | b,b'], ['source']],
    ['take VALUES after the service', CROSSING, `${service('source :a; target ?target')} VALUES ?target { :m :y :y }`, ['a m y | y,y', 'a m | m'], ['target']],
    ['cross the columns of one table', CROSSING, `${TABLE} ${service(BOTH_SIDES)}`, CROSSED],
    ['pair the columns of one table', CROSSING, `${TABLE} ${PAIRED}`, ['a m x', 'b m y']],
    ['leave other columns unbound for a pair that is no row', CROSSING, `VALUES (?source ?target ?n) { (:a :x 1) (:b :y 2) } ${service(BOTH_SIDES)}`, ['a m x | 1,1', 'a m y | -,-', 'b m x | -,-', 'b m y | 2,2'], ['n']],
    ['pair two lists', CROSSING, `VALUES ?source { :b :a } VALUES ?target { :x :y } ${PAIRED}`, ['a m y', 'b m x']],
    ['pair two lists that are looked up', DEPOTS, `VALUES ?d { "South" "North" } VALUES ?p { "East" "West" } ?source :depot ?d . ?target :port ?p ${PAIRED}`, ['a m y', 'b m x']],
    ['keep their pairs under a filter', CROSSING, `VALUES ?source { :a :b } VALUES ?target { :x :y } ${PAIRED} FILTER (?source = :a)`, ['a m x']],
    ['are not multiplied by each other', DEPOTS, `?source :depot ?d . ?target :port ?p ${service(BOTH_SIDES)}`, CROSSED],
    ['are not multiplied by a BIND between', DEPOTS, `?source :depot ?d . ?target :port ?p BIND (LCASE(?d) AS ?n) ${service(BOTH_SIDES)}`, CROSSED],
    ['keep their other variables', DEPOTS, `?source :depot "South" . ?target :port ?p ${service(BOTH_SIDES)}`, ['b m x | "East","East"', 'b m y | "West","West"'], ['p']],
    ['take a BIND', CROSSING, `BIND (:b AS ?source) ${FROM_SOURCE}`, ['b m x']],
    ['take a sub-select', DEPOTS, `{ SELECT ?source { ?source :depot ?d } ORDER BY DESC(?d) LIMIT 1 } ${FROM_SOURCE}`, ['b m x']],
    ['take a text search', DEPOTS, `?source search:matches [ search:query "south" ] ${FROM_SOURCE}`, ['b m x']],
    ['take a pattern after an OPTIONAL', DEPOTS, `${FROM_SOURCE} OPTIONAL { ?end :port ?p } ?source :depot "South"`, ['b m x | -,"East"'], ['p']],
    ['take a pattern after a BIND', DEPOTS, `${FROM_SOURCE} BIND (?edge + 1 AS ?n) ?source :depot "South"`, ['b m x | 1,2'], ['n']],
    ['are narrowed by a filter', DEPOTS, `?source :depot ?d ${FROM_SOURCE} OPTIONAL { ?end :port ?p } FILTER (?d = "South" && ?edge < 9)`, ['b m x']],
    ['are narrowed by MINUS', DEPOTS, `?source :depot ?d MINUS { ?source :depot "North" } ${FROM_SOURCE}`, ['b m x']],
    ['give nothing if their pattern is empty', DEPOTS, `?source :depot "None" ${FROM_SOURCE}`, []],
    ['give nothing for an unbound value', CROSSING, `VALUES ?source { UNDEF :b } ${FROM_SOURCE}`, ['b m x']],
  ]);

  const rowCases = [
    {
      name: 'a filter outside drops single rows',
      group: `${service('source :a; target :x')} FILTER (?start = :m)`,
      expected: [{ edge: '1', end: ':x' }],
    },
    {
      name: 'a pattern that links a side to an edge drops single rows',
      group: `?source :depot "South" ; :to ?end ${FROM_SOURCE}`,
      expected: [{ edge: '0', end: ':m' }],
    },
    {
      name: 'a service alone in OPTIONAL is joined afterwards',
      group: `VALUES ?source { :m } OPTIONAL { ${FROM_SOURCE} }`,
      expected: [{ edge: '0', end: ':x' }],
    },
    {
      name: 'one search feeds the next',
      group: `${rawService('source :a; target ?source; maxDepth 1; start ?x; end ?y; pathColumn ?p; edgeColumn ?e', '{ ?x :to ?y }')}
        ${FROM_SOURCE}`,
      expected: [{ edge: '0', end: ':x' }],
    },
    {
      name: 'a text search may pick the edges',
      group: service('target :m', '?start search:matches [ search:query "south" ] ; :to ?end'),
      expected: [{ edge: '0', end: ':m' }],
    },
    {
      name: 'names may be relative IRIs',
      group: `SERVICE pathSearch: { ?any <algorithm> <allPaths> ; <source> :m ; <target> :y ; <start> ?start .
        :other <end> ?end ; <pathColumn> ?path ; <edgeColumn> ?edge { ?start :to ?end } }`,
      expected: [{ edge: '0', end: ':y' }],
    },
  ];
  for (const { name, group, expected } of rowCases) {
    testOnEveryStore(name, { data: DEPOTS }, async (repository) => {
      expect(await sortedRowsOf(repository, `SELECT ?edge ?end { ${group} }`)).toEqual(expected);
    });
  }
});

describe('a search is refused', () => {
  const ENDS = 'start ?start; end ?end';
  // prettier-ignore
  const cases = [
    ['without start', rawService('end ?end; pathColumn ?p; edgeColumn ?e'), 'needs a variable as pathSearch:start'],
    ['without end', rawService('start ?start; pathColumn ?p; edgeColumn ?e'), 'needs a variable as pathSearch:end'],
    ['without pathColumn', rawService(`${ENDS}; edgeColumn ?e`), 'needs a variable as pathSearch:pathColumn'],
    ['without both columns', rawService(ENDS), 'as pathSearch:pathColumn, and as pathSearch:edgeColumn'],
    ['without edgeColumn', rawService(`${ENDS}; pathColumn ?p`), 'needs a variable as pathSearch:edgeColumn'],
    ['with two starts', service('start ?other'), 'pathSearch:start is given 2 times'],
    ['with a constant start', rawService('start :a; end ?end; pathColumn ?p; edgeColumn ?e'), 'start must be a variable'],
    ['with a constant property', service('edgeProperty :to'), 'edgeProperty must be a variable'],
    ['with a property that nothing binds', service('edgeProperty ?km'), 'does not bind ?km'],
    ['with an end that nothing binds', service('', '?start :to ?other'), 'does not bind ?end'],
    ['with a property that a path index lacks', service('edgeProperty ?km', null), 'have only ?predicate'],
    ['with two source variables', service('source ?x, ?y'), 'either constants or one variable'],
    ['with a variable and a constant target', service('target ?x, :a'), 'either constants or one variable'],
    ['with a variable in two roles', service('source ?start'), '?start is given to two parameters'],
    ['with a string for a boolean', service('cartesian "false"'), 'must be true or false, not "false"'],
    ['with a string for an integer', service('numPathsPerTarget "2"'), 'must be an integer, not "2"'],
    ['with a negative depth', service('maxDepth -1'), 'must be an integer of at least 0, not -1'],
    ['with a literal algorithm', service('algorithm "allPaths"'), 'must be an IRI'],
    ['with an unknown algorithm', service('algorithm pathSearch:best'), 'unknown algorithm'],
    ['with a weight that nothing binds', service('weight ?km'), 'does not bind ?km, the pathSearch:weight'],
    ['with a constant weight', service('weight 2'), 'weight must be a variable'],
    ['with two costs', service('cost ?x, ?y'), 'pathSearch:cost is given 2 times'],
    ['with one variable for cost and length', service('cost ?x; length ?x'), '?x is given to two parameters'],
    ['with a negative minDepth', service('minDepth -1'), 'minDepth must be an integer of at least 0'],
    ['with a number for undirected', service('undirected 1'), 'undirected must be true or false'],
    ['with an unknown parameter', service('colour "red"'), 'colour> is not a parameter'],
    ['with a variable predicate', rawService(ENDS, '[] ?p ?o'), '?p is not a parameter'],
    ['with two groups', rawService(ENDS, '{ ?start :to ?end } { ?end :to ?start }'), 'takes one edge pattern'],
    ['with a filter in its body', rawService(ENDS, 'FILTER (true)'), 'FILTER cannot stand directly'],
    ['with VALUES in its body', rawService(ENDS, 'VALUES ?x { 1 }'), 'VALUES cannot stand directly'],
  ];
  test.each(cases)('%s', async (_name, group, message) => {
    const answer = query(await openRepository(), `SELECT * { ${group} }`);
    await expect(answer).rejects.toMatchObject({ name: 'QueryError', message: expect.stringContaining(message) });
  });
});
