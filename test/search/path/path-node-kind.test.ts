import { expect, test } from 'vitest';
import { rounds, seededRandom } from '../../support/random.js';
import { openRepository, query, rowsOf, testOnEveryStore, update } from '../../support/repository.js';
import { graph, pathsOf, service } from './helpers.js';

const pathNode = (properties = '') => `[ mdlc:type mdlc:pathSearchNode ; ${properties} ]`;
const filtered = (predicates, node) => `[ mdlc:type mdlc:filterNode ; mdlc:paramLink ${node} ;
  mdlc:paramFilter [ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate ${predicates} ] ]`;
const modelOf = (...nodes) => `mdlc:main mdlc:node [ mdlc:type mdlc:linkedSailNode ; mdlc:node ${nodes.join()} ] .`;

const TRANSPORT = ':a :road :b ; :air :d . :b :road "closed" . :g { :b :rail :c . :a :road :b }';
const OVERLAND = modelOf(filtered(':road, :rail', pathNode()));
const FROM_A = service('source :a', null);

async function warningsOf(repository, group) {
  const result = await query(repository, `SELECT * { ${group} }`);
  await result.toArray();
  return result.warnings;
}

testOnEveryStore(
  'follows the triples that pass the filter',
  { model: OVERLAND, data: TRANSPORT },
  async (repository) => {
    const withPredicate = service('source :a; target :c; edgeProperty ?predicate', null);
    expect(await pathsOf(repository, withPredicate, ['predicate'])).toEqual(['a b c | road,rail']);
    await update(repository, 'INSERT DATA { :c :road :d }');
    expect(await pathsOf(repository, FROM_A)).toEqual(['a b', 'a b c', 'a b c d']);
    await update(repository, 'DELETE DATA { :a :road :b . GRAPH :g { :b :rail :c } }');
    expect(await pathsOf(repository, FROM_A)).toEqual(['a b']);
    await repository.reindex();
    expect(await pathsOf(repository, FROM_A)).toEqual(['a b']);
  },
);

testOnEveryStore('follows every link in every graph without a filter', { data: TRANSPORT }, async (repository) => {
  expect(await pathsOf(repository, FROM_A)).toEqual(['a b', 'a b c', 'a d']);
  expect(await pathsOf(repository, service('target "closed"', null))).toEqual([]);
});

testOnEveryStore('equals the filtered triples after random writes', { model: OVERLAND }, async (repository) => {
  const random = seededRandom(3);
  const nodes = [':a', ':b', ':c'];
  const quad = () => {
    const triple = [random.pick(nodes), random.pick([':road', ':rail', ':air']), random.pick([...nodes, '1'])];
    return `GRAPH ${random.pick([':g', ':h'])} { ${triple.join(' ')} }`;
  };
  const edges = `SELECT DISTINCT ?start ?predicate ?end {
    GRAPH ?g { ?start ?predicate ?end } FILTER (?predicate != :air && isIRI(?end)) }`;
  for (let round = 0; round < rounds(4); round++) {
    const [removed, added] = [random.list(20, quad), random.list(10, quad)];
    await update(repository, `DELETE DATA { ${removed.join(' ')} } ; INSERT DATA { ${added.join(' ')} }`);
    const paths = (pattern) =>
      pathsOf(repository, service('target :a; edgeProperty ?predicate', pattern), ['predicate']);
    expect(await paths(null)).toEqual(await paths(edges));
  }
});

test('is chosen by its id, and a search that none answers warns', async () => {
  const model = modelOf(
    filtered(':road', pathNode('search:indexid :roads')),
    filtered(':air', pathNode('search:indexid :flights')),
  );
  const repository = await openRepository({ model, data: TRANSPORT });
  expect(await pathsOf(repository, service('source :a; indexid :flights', null))).toEqual(['a d']);
  expect(await pathsOf(repository, FROM_A)).toEqual([]);
  expect(await warningsOf(repository, FROM_A)).toEqual([expect.stringMatching(/roads>, <.*flights>/)]);
  expect(await pathsOf(repository, service('source :a', '?start :air ?end'))).toEqual(['a d']);
});

test.each([
  ['a text search', '?x search:matches [ search:query "closed" ]', ['a b']],
  ['only a spatial filter', '?x geo:asWKT ?at FILTER geof:sfEquals(?at, "POINT(1 1)"^^geo:wktLiteral)', []],
])('below a filter for text searches, answers a query with %s accordingly', async (_, rest, expected) => {
  const forText = `[ mdlc:type mdlc:filterNode ; mdlc:paramLink ${pathNode()} ;
    mdlc:paramFilter [ mdlc:type mdlc:typeFilterLuceneExp ] ]`;
  const repository = await openRepository({
    model: modelOf('[ mdlc:type mdlc:luceneNode ]', forText),
    data: ':a :road :b . :b :road "closed" ; geo:asWKT "POINT(1 1)"^^geo:wktLiteral .',
  });
  expect(await pathsOf(repository, `${FROM_A} ${rest}`)).toEqual(expected);
});

const ceilingCases = [
  { name: 'cuts at maxDepth', ceiling: 'maxDepth 2', search: 'source :a', paths: 2, warning: 'more than 2 edges' },
  { name: 'is silent if the query asks for less', ceiling: 'maxDepth 2', search: 'source :a; maxDepth 2', paths: 2 },
  { name: 'is silent if no path is longer', ceiling: 'maxDepth 2', search: 'source :a; target :b, :z', paths: 1 },
  { name: 'cuts at maxPaths', ceiling: 'maxPaths 2', search: 'source :a', paths: 2, warning: 'first 2 paths' },
  { name: 'is silent at exactly maxPaths', ceiling: 'maxPaths 3', search: 'source :a', paths: 3 },
];
test.each(ceilingCases)('a ceiling $name', async ({ ceiling, search, paths, warning }) => {
  const repository = await openRepository({ model: modelOf(pathNode(`mdlc:${ceiling}`)), data: graph('ab bc cd') });
  for (const group of [service(search), service(search, null)]) {
    expect(await pathsOf(repository, group)).toHaveLength(paths);
    expect(await warningsOf(repository, `{ SELECT * { ${group} } LIMIT 1 }`)).toEqual(
      warning ? [expect.stringContaining(warning)] : [],
    );
  }
});

testOnEveryStore('LIMIT ends a search that could never finish', {}, async (repository) => {
  const steps = Array.from({ length: 60 }, (_, index) => `:n${index} :road :n${index + 1} ; :rail :n${index + 1} .`);
  await update(repository, `INSERT DATA { ${steps.join(' ')} }`);
  const text = `SELECT ?edge { ${service('source :n0; target :n60', null)} } LIMIT 100`;
  expect(await rowsOf(repository, text)).toHaveLength(100);
});
