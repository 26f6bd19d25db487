/** The ways of joining that only hundreds of rows reach: merges across leaves, tables, intersections, counts. */
import { describe, expect, test, vi } from 'vitest';
import { literal, namedNode, quad } from '../../../src/rdf/terms.js';
import { XSD } from '../../../src/rdf/vocabulary.js';
import { evaluateQuery } from '../../../src/sparql/evaluate-query.js';
import { Evaluation } from '../../../src/sparql/evaluation.js';
import { RangeTable } from '../../../src/sparql/operators/triples/range-table.js';
import { parseSparql } from '../../../src/sparql/parse-sparql.js';
import { Store } from '../../../src/store/store.js';
import { TEST_STORES } from '../../support/backends.js';
import { seededRandom } from '../../support/random.js';

const SHAPES = [
  '?a p ?b . ?a q ?c',
  '?a p ?b . ?b q ?c . ?c r n0',
  '?a p ?b . ?b q ?a . ?a r ?c',
  '?a p ?b . ?b q ?c . ?c p ?a',
  '?a p ?b . ?c q ?b . ?a r ?c',
  '?a r n1 . ?a p ?b . ?b q ?c . ?c p ?d . ?a q ?d',
  '?a r ?b . ?b ?c ?a',
  '?a p ?b . ?b ?c n0',
  '?a ?b ?c',
  '?a p ?c',
];

/** Some nodes have far more edges than others. */
function randomTriples(random) {
  const node = () => `n${random.below(1 + random.below(90))}`;
  const triples = random.list(1100, () => `${node()} ${random.pick(['p', 'p', 'q', 'q', 'r'])} ${node()}`);
  return [...new Set(triples)].map((text) => text.split(' '));
}

function solutionsOf(shape, triples) {
  let solutions = [{}];
  for (const pattern of shape.split(' . ').map((text) => text.split(' '))) {
    const candidates = triples.filter((triple) => pattern[1].startsWith('?') || triple[1] === pattern[1]);
    solutions = solutions.flatMap((solution) => {
      const wanted = pattern.map((slot) => (slot.startsWith('?') ? solution[slot] : slot));
      return candidates
        .filter((triple) => wanted.every((value, position) => value === undefined || value === triple[position]))
        .map(([s, p, o]) => ({ ...solution, [pattern[0]]: s, [pattern[1]]: p, [pattern[2]]: o }));
    });
  }
  return solutions;
}

function countsOf(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return Array.from(counts, (entry) => entry.join(' '));
}

/** Each query on a shape, with its rows. */
function queriesOn(shape, solutions) {
  const where = shape.replaceAll(/(?<![?\w])\w+/g, '<$&>');
  const values = (...names) => solutions.map((solution) => names.map((name) => solution[name]).join(' '));
  return [
    [`SELECT ?a ?c { ${where} }`, values('?a', '?c')],
    [`SELECT DISTINCT ?a { ${where} }`, [...new Set(values('?a'))]],
    [`SELECT DISTINCT ?c { ${where} }`, [...new Set(values('?c'))]],
    [`SELECT (COUNT(*) AS ?n) { ${where} }`, [String(solutions.length)]],
    [`SELECT ?c (COUNT(?a) AS ?n) { ${where} } GROUP BY ?c`, countsOf(values('?c'))],
    [
      `SELECT ?a { ${where} FILTER(?a IN (<n1>, <n2>, <n1>) || <absent> = ?a) }`,
      values('?a').filter((node) => node === 'n1' || node === 'n2'),
    ],
  ];
}

async function rowsOf(text, snapshot, options = { unionDefaultGraph: true }, shortRunRows = 0) {
  const { batches } = await evaluateQuery(parseSparql(text), snapshot, { ...options, shortRunRows });
  const rows = [];
  for await (const { size, columns } of batches) {
    for (let row = 0; row < size; row++) rows.push(columns.map((column) => column[row].value).join(' '));
  }
  return rows;
}

const triples = randomTriples(seededRandom(7));
const queries = SHAPES.flatMap((shape) => queriesOn(shape, solutionsOf(shape, triples)));
const inGraph = (graph) => (triple) => quad(...triple.map((name) => namedNode(name)), graph && namedNode(graph));
const strangers = randomTriples(seededRandom(8)).slice(500);
const LAYOUTS = [
  { layout: 'in the default graph', quads: triples.map(inGraph()) },
  {
    layout: 'with copies in two graphs',
    quads: [...triples.map(inGraph('g')), ...triples.slice(500).map(inGraph('h'))],
  },
  {
    layout: 'in the default graph, beside a named one',
    quads: [...triples.map(inGraph()), ...[...strangers, ...triples.slice(700)].map(inGraph('g'))],
    options: {},
  },
];

async function storeWith(quads, { backend, options }) {
  const store = new Store(backend(), { ...options, quadsPerStep: undefined });
  await store.write((transaction) => transaction.insertQuads([quads]));
  return store;
}

function planOf(text, store) {
  return store.read(async (snapshot) => (await new Evaluation(snapshot).prepare(parseSparql(text).pattern)).plan);
}

describe.each(TEST_STORES)('$name', (kind) => {
  test.each(LAYOUTS)(
    'joins of triples $layout give what nested loops do',
    { timeout: 120_000 },
    async ({ quads, options }) => {
      const tableReads = vi.spyOn(RangeTable, 'read').mockClear();
      const store = await storeWith(quads, kind);
      for (const [index, [text, expected]] of queries.entries()) {
        const actual = await store.read((snapshot) => rowsOf(text, snapshot, options, index % 3 === 0 ? 1024 : 0));
        expect(actual.sort().join('\n'), text).toBe(expected.toSorted().join('\n'));
      }
      expect(tableReads).toHaveBeenCalled();
    },
  );
});

test.each([
  {
    name: 'a cycle is closed by an intersection',
    text: 'SELECT * { ?a <p> ?b . ?b <q> ?c . ?c <p> ?a }',
    kind: 'intersect',
  },
  {
    name: 'one pattern is counted by its tree',
    text: 'SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p',
    kind: 'tally',
  },
  { name: 'a filter on an IRI starts the join', text: 'SELECT * { ?a <p> ?b FILTER(?b = <n1>) }', kind: 'values' },
  {
    name: 'copies that nobody counts are removed on the way',
    text: 'SELECT (MIN(?d) AS ?least) (MAX(?a) AS ?most) { ?a <p>/<q>/<p> ?d }',
    kind: 'distinct',
  },
])('$name', async ({ text, kind }) => {
  const store = await storeWith(LAYOUTS[0].quads, TEST_STORES[0]);
  expect((await planOf(text, store)).map((step) => step.kind)).toContain(kind);
});

test('beside a named graph, the lists of a cycle are still intersected', async () => {
  const store = await storeWith(LAYOUTS[2].quads, TEST_STORES[0]);
  const text = 'SELECT * { ?a <p> ?b . ?b <q> ?c . ?c <p> ?a }';
  expect((await planOf(text, store)).map((step) => step.kind)).toContain('intersect');
});

test('a filter that equates two nodes is a join', async () => {
  const store = await storeWith(LAYOUTS[0].quads, TEST_STORES[0]);
  const text = 'SELECT ?a ?b ?other ?c { ?a <r> ?b . ?other <r> ?c FILTER(?b = ?other && ?other != <n0>) }';
  const expected = solutionsOf('?a r ?b . ?b r ?c', triples)
    .filter((solution) => solution['?b'] !== 'n0')
    .map((solution) => ['?a', '?b', '?b', '?c'].map((name) => solution[name]).join(' '));

  expect((await store.read((snapshot) => rowsOf(text, snapshot))).sort()).toEqual(expected.sort());
  const [, second] = await planOf(text, store);
  expect(second.binds).toHaveLength(1);
});

test('a join does not start at a name that leads to far more rows than the average', async () => {
  const facts = [
    ['common', 'name', 'wanted'],
    ...Array.from({ length: 600 }, (_, index) => [`x${index}`, 'type', index < 300 ? 'common' : `rare${index}`]),
    ...Array.from({ length: 40 }, (_, index) => [`x${index}`, 'likes', `x${index + 1}`]),
  ];
  const store = await storeWith(facts.map(inGraph()), TEST_STORES[0]);
  const plan = await planOf('SELECT * { ?class <name> <wanted> . ?x <type> ?class ; <likes> ?y }', store);
  expect(plan.findIndex((step) => step.binds.includes('y'))).toBeLessThan(2);
});

test.each([
  'SELECT ?a ?b { ?a <left> ?x . ?b <right> ?y FILTER(?x = ?y) }',
  'SELECT ?a ?b { ?a <left> ?x OPTIONAL { ?b <right> ?y FILTER(?x = ?y) } FILTER(BOUND(?b)) }',
])('values that a filter equates are joined by value: %s', async (text) => {
  const typed = (text, type) => literal(text, namedNode(XSD[type]));
  const values = [typed('1', 'integer'), typed('1.0', 'decimal'), literal('1'), typed('NaN', 'double')];
  const quads = ['left', 'right'].flatMap((side) =>
    [...values, namedNode('node')].map((value, index) => quad(namedNode(`${side}${index}`), namedNode(side), value)),
  );
  const store = await storeWith(quads, TEST_STORES[0]);
  expect((await store.read((snapshot) => rowsOf(text, snapshot))).sort()).toEqual(
    ['0 0', '0 1', '1 0', '1 1', '2 2', '4 4'].map((pair) => `left${pair.replace(' ', ' right')}`),
  );
});
