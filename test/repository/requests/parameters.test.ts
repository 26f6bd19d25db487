import { expect, test } from 'vitest';
import { QueryError, UsageError } from '../../../src/index.js';
import { bindParameters } from '../../../src/sparql/algebra/bind-parameters.js';
import { subpatterns } from '../../../src/sparql/algebra/traverse.js';
import { parseSparql } from '../../../src/sparql/parse-sparql.js';
import { compact, EX, openRepository, query, rowsOf, sortedRowsOf, update } from '../../support/repository.js';
import { contents, ex, lines, literal, namedNode } from '../support.js';

const data = `:a :knows :b ; :label "gin tonic" ; :age 30 . :b :knows :c ; :label "rum" ; :age 40 ; :likes :a .
  :c :knows [ :label "anon" ] . :g { :a :likes :c }`;

const NODES = [ex('a'), ex('b'), ex('nobody')];
const PREDICATES = [ex('knows'), ex('likes')];
const PATH_SEARCH = `pathSearch:start ?from ; pathSearch:end ?to ; pathSearch:pathColumn ?path ; pathSearch:edgeColumn ?edge`;

test.each([
  ['SELECT ?o { ?x :knows ?o }', NODES],
  ['SELECT ?s { ?s ?x ?o }', PREDICATES],
  ['SELECT ?s { ?s :age ?age FILTER (?age > ?x) }', [literal(35), literal(5)]],
  ['SELECT ?s { { ?s :age ?age { FILTER (?x > 20) } } }', [literal(35), literal(5)]],
  ['SELECT ?s ?l { ?s :age ?a OPTIONAL { ?s :label ?l FILTER (?a = ?x) } }', [literal(30), literal(40)]],
  ['SELECT ?s ?o { ?s :age ?a OPTIONAL { ?s ?o ?x } }', NODES],
  ['SELECT ?n { { SELECT (COUNT(*) AS ?n) { ?x ?p ?o } } }', NODES],
  ['SELECT ?s { ?s :age ?a FILTER NOT EXISTS { ?s :knows ?x } }', NODES],
  ['SELECT (SUM(?a + ?x) * ?x AS ?n) { ?s :age ?a } HAVING (COUNT(*) >= ?x)', [literal(2), literal(3)]],
  ['SELECT ?s { ?s :age ?a } ORDER BY ABS(?a - ?x) LIMIT 1', [literal(31), literal(39)]],
  ['SELECT ?o { ?x :knows* ?o FILTER isIRI(?o) }', NODES],
  ['SELECT ?o { :b ?x+ ?o FILTER isIRI(?o) }', PREDICATES],
  ['SELECT ?o { :b (^?x|?x/?x|!?x) ?o FILTER isIRI(?o) }', PREDICATES],
  ['SELECT ?v { VALUES ?v { 1 ?x } }', [ex('a'), literal('a', 'en'), literal(2), literal('"} #')]],
  ['SELECT ?s { GRAPH ?x { ?s ?p ?o } }', [ex('g'), ex('h')]],
  ['SELECT ?s FROM ?x { ?s ?p ?o }', [ex('g'), ex('h')]],
  ['SELECT ?s { ?s search:matches [ search:query ?x ] }', [literal('gin'), literal('rum')]],
  [
    `SELECT ?from ?to { SERVICE pathSearch: { [] pathSearch:source ?x ; pathSearch:target :c ; ${PATH_SEARCH} } }`,
    NODES,
  ],
  [
    `SELECT ?from ?to { SERVICE pathSearch: { [] pathSearch:source :b ; pathSearch:target :c ; ${PATH_SEARCH} { ?from ?x ?to } } }`,
    PREDICATES,
  ],
])('a parameter acts as a constant, whatever was bound before, in %s', async (text, values) => {
  const repository = await openRepository({ data });
  const answers = new Set();
  for (const x of [...values, ...values]) {
    const rows = await sortedRowsOf(repository, text, { bindings: { x } });
    expect(rows).toEqual(await sortedRowsOf(repository, text.replaceAll('?x', `${compact(x)} `)));
    answers.add(JSON.stringify(rows));
  }
  expect(answers.size).toBeGreaterThan(1);
});

test.each([
  ['SELECT * { ?x :knows ?o }', [{ x: ':a', o: ':b' }]],
  ['SELECT DISTINCT ?x ?o { ?x :knows ?o } ORDER BY ?o LIMIT 1', [{ x: ':a', o: ':b' }]],
  ['SELECT ?x (COUNT(*) AS ?n) { ?x ?p ?o } GROUP BY ?x', [{ x: ':a', n: '3' }]],
  ['SELECT ?x { OPTIONAL { SELECT ?x { ?x :nothing ?o } } FILTER BOUND(?x) }', [{ x: ':a' }]],
  ['SELECT ?n { VALUES (?x ?n) { (:a 1) (:b 2) (UNDEF 3) } }', [{ n: '1' }, { n: '3' }]],
  ['SELECT ?o { ?x :knows ?o MINUS { ?x :age ?age } }', []],
])('a parameter keeps the part of a variable in %s', async (text, expected) => {
  const repository = await openRepository({ data });
  expect(await rowsOf(repository, text, { bindings: { x: ex('a') } })).toEqual(expected);
});

test('a text that has a kept plan is planned anew for its parameters, and keeps that plan', async () => {
  const repository = await openRepository({ data });
  const count = async (bindings) => (await rowsOf(repository, 'SELECT ?s { ?s :age ?age }', { bindings })).length;
  const counts = [];
  for (const bindings of [undefined, undefined, {}, { age: 30 }, { age: 1 }, undefined])
    counts.push(await count(bindings));
  expect(counts).toEqual([2, 2, 2, 1, 0, 2]);
});

test.each([
  ['a" } #', '"a\\" } #"'],
  [3, '3'],
  [0.5, '"0.5"^^xsd:double'],
  [2n ** 70n, '1180591620717411303424'],
  [false, 'false'],
  [new Date(0), '"1970-01-01T00:00:00.000Z"^^xsd:dateTime'],
  [new URL(`${EX}a`), ':a'],
])('the plain value %s is a term', async (x, expected) => {
  expect(await rowsOf(await openRepository(), 'SELECT ?x {}', { bindings: { x } })).toEqual([{ x: expected }]);
});

test('a blank node is the one that came out, in patterns and in templates', async () => {
  const repository = await openRepository({ data });
  const [bindings] = await (await query(repository, 'SELECT ?x { ?x :label "anon" }')).toArray();
  await update(repository, 'DELETE DATA { ?x :label "anon" }; INSERT DATA { ?x :age 1 }', { bindings });
  expect(await rowsOf(repository, 'SELECT ?p { :c :knows ?x . ?x ?p ?o }', { bindings })).toEqual([{ p: ':age' }]);
  for (const text of ['CONSTRUCT WHERE { ?x ?p ?o }', 'DESCRIBE ?x']) {
    const quads = [];
    for await (const quad of (await query(repository, text, { bindings })).quads()) quads.push(quad);
    expect(lines(quads)).toEqual([`${compact(bindings.get('x'))} :age 1`]);
  }
});

test('parameters hold in every operation of an update', async () => {
  const repository = await openRepository({ data: ':a :p 1 . :b :p 2 . :g { :a :p 3 }' });
  const text = 'DELETE WHERE { ?s :p ?o }; INSERT { ?s :q ?v } WHERE { :b :p ?v }; DROP GRAPH ?g';
  await update(repository, text, { bindings: { s: ex('a'), g: ex('g') } });
  expect(await contents(repository)).toEqual([':a :q 2', ':b :p 2']);
});

test('a remote service gets the values in its text', () => {
  const bindings = new Map([['x', literal('a"b')]]);
  const parsed = parseSparql('ASK { SERVICE <urn:remote> { ?s ?p ?x FILTER BOUND(?x) } }', { bindings });
  const service = subpatterns(bindParameters(parsed, bindings).pattern).find(({ kind }) => kind === 'service');
  expect(service.queryText()).toBe('SELECT * WHERE { ?s ?p  "a\\"b"  FILTER (true) }');
});

test.each([
  [
    'DELETE WHERE { ?s ?p ?o }',
    { subject: ex('a') },
    QueryError,
    /bound to "subject", but the request has no variable/,
  ],
  ['DELETE WHERE { ?s ?p ?o }', { s: undefined }, UsageError, /the value of \?s: .*undefined/],
  ['DELETE WHERE { ?s ?p ?o }', { s: namedNode('a> b') }, UsageError, /the value of \?s/],
  ['DELETE WHERE { ?s ?p ?o }', { o: new Date(NaN) }, UsageError, /invalid Date/],
  ['DELETE WHERE { ?s ?p ?o }', { p: 'text' }, QueryError, /\?p stands for a predicate/],
  ['INSERT DATA { ?s :p 1 }', { s: `${EX}a` }, QueryError, /\?s stands for a subject/],
  ['INSERT DATA { ?s :p ?o }', { s: ex('a') }, QueryError, /cannot hold the variable \?o/],
  ['INSERT { :a :p ?x } WHERE { BIND (1 AS ?x) }', { x: 2 }, QueryError, /\?x is a parameter/],
  ['DELETE { ?s ?p ?o } WHERE { SELECT * { ?s ?p ?o } LIMIT ?n }', { n: 2 }, QueryError, /\?n/],
])('%s is refused with %o', async (text, bindings, type, message) => {
  const repository = await openRepository({ data });
  const error = await update(repository, text, { bindings }).catch((error) => error);
  expect(error).toBeInstanceOf(type);
  expect(error.message).toMatch(message);
  expect(await repository.size()).toBe(10);
});
