import { expect, test } from 'vitest';
import { literal, namedNode } from '../../src/rdf/terms.js';
import { findPaths, MOST_EDGES, MOST_PATHS } from '../../src/workbench/pages/query/paths/found-paths.js';

const NAMESPACE = 'https://qlever.cs.uni-freiburg.de/pathSearch/';
const parameters = (write) =>
  `[] ${write('start')} ?a; ${write('end')} $b;${write('pathColumn')} ?p; ${write('edgeColumn')} ?e.`;
const USUAL = parameters((name) => `pathSearch:${name}`);
const QUERY = `SELECT * { SERVICE pathSearch: { ${USUAL} } }`;

const row = (path, step, from, to) => ({
  p: literal(String(path)),
  e: literal(String(step)),
  a: namedNode(`urn:${from}`),
  b: namedNode(`urn:${to}`),
});
const find = (query, rows, variables = ['a', 'b', 'p', 'e']) => findPaths(query, { variables, rows, warnings: [] }, {});
const routesOf = ({ paths }) => paths.map(({ edges }) => edges.map(({ to }) => to.value.slice(4)).join(''));

test.each([
  ['the built-in prefix', QUERY],
  ['another prefix', `prefix w:<${NAMESPACE}> SELECT * { service silent w:{ ${parameters((name) => `w:${name}`)} } }`],
  ['full IRIs', `SELECT * { SERVICE <${NAMESPACE}> { ${parameters((name) => `<${NAMESPACE}${name}>`)} } }`],
  ['bare IRIs', `SELECT * { SERVICE pathSearch: { ${parameters((name) => `<${name}>`)} } }`],
  [
    'an edge pattern first',
    `SELECT * { SERVICE pathSearch: { { ?b <start> ?b FILTER(?a < 2 && ?b != "}#") } ${USUAL} } }`,
  ],
  ['a search that is not selected first', `SELECT * { SERVICE pathSearch: { [] <start> ?x; <end> ?y } {${QUERY}} }`],
])('paths are found in a query with %s', (_name, query) => {
  const rows = [row(0, 10, 'y', 'z'), row(1, 0, 'x', 'z'), row(0, 9, 'x', 'y'), row(0, 9, 'x', 'y')];
  expect(routesOf(find(query, rows))).toEqual(['yz', 'z']);
});

test.each([
  ['in a comment', `SELECT * {} # ${QUERY}`],
  ['in a string', `SELECT * { BIND("""\n${QUERY}""" AS ?a) }`],
  ['under a prefix that means something else', `PREFIX pathSearch: <urn:other:> ${QUERY}`],
])('a search %s is none', (_name, query) => {
  expect(find(query, [row(0, 0, 'x', 'y')])).toBeUndefined();
});

test('there is nothing to draw without rows, or without both ends', () => {
  expect(find(QUERY, [])).toBeUndefined();
  expect(find(QUERY, [row(0, 0, 'x', 'y')], ['a', 'p'])).toBeUndefined();
});

test('a huge answer is cut between paths, unless the first is too long', () => {
  const rows = (make) => Array.from({ length: 1000 }, (_, number) => make(number));
  const apart = find(
    QUERY,
    rows((number) => row(number, 0, 'x', number)),
  );
  expect([apart.paths.length, apart.total, apart.isCutShort]).toEqual([MOST_EDGES, 1000, false]);
  expect(
    find(
      QUERY,
      rows((number) => row(number, 0, 'x', 'y')),
    ).paths,
  ).toHaveLength(MOST_PATHS);
  const long = find(
    QUERY,
    rows((number) => row(0, number, number, number + 1)),
  );
  expect([long.paths[0].edges.length, long.isCutShort]).toEqual([MOST_EDGES, true]);
});
