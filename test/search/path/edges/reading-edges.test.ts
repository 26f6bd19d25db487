/** A search reads the part of the graph that it visits. */
import { expect, test } from 'vitest';
import { MemoryBackend } from '../../../../src/storage/backends/memory-backend.js';
import { TINY_LIMITS } from '../../../support/backends.js';
import { seededRandom } from '../../../support/random.js';
import { openRepository, update, withPrefixes } from '../../../support/repository.js';
import { pathsOf, service } from '../helpers.js';

const MODEL = `mdlc:main mdlc:node [ mdlc:type mdlc:linkedSailNode ; mdlc:node
  [ mdlc:type mdlc:pathSearchNode ] ,
  [ mdlc:type mdlc:pathSearchNode ; search:indexid :legs ;
    mdlc:edgeQuery "SELECT ?start ?end (?km * 2 AS ?w) { ?leg :from ?start ; :until ?end ; :km ?km }" ] ,
  [ mdlc:type mdlc:filterNode ; mdlc:paramLink [ mdlc:type mdlc:pathSearchNode ; search:indexid :links ] ;
    mdlc:paramFilter [ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate :to ] ] ] .`;

function chain(length, name = ':n') {
  const link = (from, to) => `${from} :to ${to} . [ :from ${from} ; :until ${to} ; :km 1 ] .`;
  return Array.from({ length }, (_, index) => link(name + index, name + (index + 1))).join('\n');
}

/** Its leaves are small and it caches none, so every look at a block is counted. */
async function openCounting(length) {
  const backend = new MemoryBackend();
  const options = { backend, cacheBytes: 0, nodeLimits: { ...TINY_LIMITS, children: 64 } };
  const repository = await openRepository({ model: MODEL, data: chain(length), ...options });
  const read = new Set();
  const readBlocks = backend.readBlocks.bind(backend);
  backend.readBlocks = (ids) => {
    for (const id of ids) read.add(id);
    return readBlocks(ids);
  };
  return async (work) => {
    read.clear();
    await work(repository);
    return read.size;
  };
}

/** For taller trees and the planner's samples. Reading one predicate in full would take over 300 more. */
const FEW_BLOCKS = 100;

test('ten times the graph adds few block reads to a search between near nodes, or to a write', async () => {
  const [small, large] = [await openCounting(300), await openCounting(3000)];
  const near = 'algorithm pathSearch:shortestPath; source :n100; target :n103';
  const searches = [
    service(near, null),
    service(`${near}; indexid :links`, null),
    service(`${near}; indexid :legs; weight ?w`, null),
    service(near, '?start :to ?end'),
    service(`${near}; weight ?w`, '?leg :from ?start ; :until ?end ; :km ?w'),
    service(near, '?start ^:from/:until ?end'),
  ];
  for (const search of searches) {
    const run = async (repository) => expect(await pathsOf(repository, search)).toEqual(['n100 n101 n102 n103']);
    expect(await large(run), search).toBeLessThan((await small(run)) + FEW_BLOCKS);
  }
  const write = (repository) => update(repository, 'INSERT DATA { :short :from :n100 ; :until :n103 ; :km 1 }');
  expect(await large(write)).toBeLessThan((await small(write)) + FEW_BLOCKS);
});

const PATTERNS = [
  '?leg :from ?start ; :until ?end ; :km ?w',
  '?leg :from ?start ; :until ?end ; :km ?w , 1',
  '?start :to ?end . ?end :to ?start , ?w',
  '?start :to ?w . ?w :to ?w , ?end',
  '?start :to/:to ?end . :a :to ?start . ?w :from ?end',
  'SELECT ?start ?end ?w { ?start :to ?end . [] :from ?start ; :km ?w }',
  '?start :to ?end ; :unknown ?w',
];

test.each([1, 2, 3])('a pattern solved node by node gives what it gives in full (seed %i)', async (seed) => {
  const random = seededRandom(seed);
  const node = () => random.pick([':a', ':b', ':c', ':d']);
  const triples = () =>
    `${node()} :to ${node()} . [ :from ${node()} ; :until ${node()} ; :km 1, ${random.below(3)} ] .`;
  // The chain decides how soon solving in full becomes the cheaper way: at once, midway, or never.
  const data = `${random.list(9, triples).join(' ')} :g { ${triples()} } ${chain(10 ** seed)}`;
  const repository = await openRepository({ data });
  for (const pattern of PATTERNS) {
    for (const sides of ['source :a, :b', 'source :a; target :b, :c; undirected true']) {
      const paths = (edges) => pathsOf(repository, service(`${sides}; maxDepth 2; edgeProperty ?w`, edges), ['w']);
      expect(await paths(pattern), pattern).toEqual(await paths(`{ ${pattern} } UNION { FILTER(false) }`));
    }
  }
});

test('the row estimate follows the sides, the algorithm and the bounds', async () => {
  const repository = await openRepository({ data: chain(500) });
  const estimate = async (parameters) => {
    const plan = JSON.stringify(await repository.explain(withPrefixes(`SELECT * { ${service(parameters)} }`)));
    return Number(/"estimatedRows":(\d+)/.exec(plan)[1]);
  };
  const shortest = 'algorithm pathSearch:shortestPath';
  const rising = [
    await estimate(`${shortest}; source :n1; target :n5; maxDepth 1`),
    await estimate(`${shortest}; source :n1; target :n5`),
    await estimate('source :n1; target :n5'),
    await estimate(`${shortest}; source :n1`),
    await estimate(shortest),
  ];
  expect(rising[0]).toBe(1);
  expect(rising).toEqual([...new Set(rising)].sort((left, right) => left - right));
});
