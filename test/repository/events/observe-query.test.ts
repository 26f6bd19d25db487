import { describe, expect, test } from 'vitest';
import { MemoryError, QueryError } from '../../../src/index.js';
import { ex, linesOf, manyTriples, nextOf, openRepository, rowsOf } from './support.js';

const MODEL = (rest) => `PREFIX mdlc: <http://the-qa-company.com/modelcompiler/>
  PREFIX search: <http://www.openrdf.org/contrib/lucenesail#>
  PREFIX e: <http://e/>
  ${rest}`;
const PATHS = `SELECT ?to { SERVICE pathSearch: { [] pathSearch:algorithm pathSearch:allPaths; pathSearch:source e:a;
  pathSearch:target e:c; pathSearch:pathColumn ?path; pathSearch:edgeColumn ?edge; pathSearch:start ?from; pathSearch:end ?to. EDGES } }`;
const point = (x) => `"POINT(${x} 0)"^^geo:wktLiteral`;

const answerOf = (event) => event.value ?? [...rowsOf(event), ...linesOf(event.quads)].sort();

/** `idle` cannot affect the query, so it must not make it run. `change` must give the answer `then`. */
const cases = [
  {
    name: 'a bound parameter',
    query: 'SELECT ?o { ?s e:p ?o }',
    options: { bindings: new Map([['s', ex('a')]]).entries() },
    idle: 'e:b e:p 1',
    change: 'e:a e:p 2',
    then: ['2', 'b'],
  },
  {
    name: 'constants',
    query: 'SELECT ?s { ?s e:p e:b }',
    idle: 'e:a e:q e:b. e:a e:p e:z. GRAPH e:g { e:y e:p e:b }',
    change: 'e:c e:p e:b',
    then: ['a', 'c'],
  },
  {
    name: 'a term that the store lacks',
    query: 'ASK { ?s e:new ?o }',
    idle: 'e:a e:q 1',
    change: 'e:a e:new 1',
    then: true,
  },
  {
    name: 'a variable predicate',
    query: 'SELECT ?p { e:a ?p ?o }',
    idle: 'e:b e:q 1',
    change: 'e:a e:q 1',
    then: ['p', 'q'],
  },
  {
    name: 'NOT EXISTS',
    query: 'SELECT ?s { ?s e:p ?o FILTER NOT EXISTS { ?s e:gone ?x } }',
    idle: 'e:a e:q 1',
    change: 'e:a e:gone 1',
    then: [],
  },
  { name: 'a negated path', query: 'SELECT ?o { e:a !e:p ?o }', change: 'e:a e:q 1', then: ['1'] },
  {
    name: 'no steps from a constant',
    query: 'SELECT ?o { e:a e:p* ?o }',
    idle: 'e:b e:q e:z',
    change: 'e:b e:p e:c',
    then: ['a', 'b', 'c'],
  },
  {
    name: 'no steps between variables',
    query: 'SELECT DISTINCT ?x { ?x e:p? ?y }',
    change: 'e:c e:q e:c',
    then: ['a', 'b', 'c'],
  },
  {
    name: 'one graph',
    query: 'SELECT ?o { GRAPH e:g { ?s ?p ?o } }',
    idle: 'e:a e:p 1. GRAPH e:h { e:a e:p 2 }',
    change: 'GRAPH e:g { e:a e:p 3 }',
    then: ['3'],
  },
  {
    name: 'FROM',
    query: 'SELECT ?o FROM e:g { ?s ?p ?o }',
    idle: 'e:a e:p 1',
    change: 'GRAPH e:g { e:a e:p 3 }',
    then: ['3'],
  },
  {
    name: 'the union of all graphs',
    query: 'SELECT ?o { ?s e:p ?o }',
    options: { unionDefaultGraph: true },
    change: 'GRAPH e:g { e:a e:p 3 }',
    then: ['3', 'b'],
  },
  {
    name: 'the names of graphs',
    query: 'SELECT ?g { GRAPH ?g { OPTIONAL { ?s e:p ?o } } }',
    change: 'GRAPH e:g { e:a e:q 1 }',
    then: ['g'],
  },
  {
    name: 'DESCRIBE of a resource',
    query: 'DESCRIBE e:a',
    idle: 'e:b e:q 1',
    change: 'e:a e:q 1',
    then: ['a p b', 'a q 1'],
  },
  { name: 'DESCRIBE of a variable', query: 'DESCRIBE ?o { e:a e:p ?o }', change: 'e:b e:q 1', then: ['b q 1'] },
  {
    name: 'CONSTRUCT',
    query: 'CONSTRUCT { ?o e:r ?s } { ?s e:p ?o }',
    idle: 'e:a e:q 1',
    change: 'e:c e:p e:d',
    then: ['b r a', 'd r c'],
  },
  {
    name: 'a text search',
    query: 'SELECT ?s { ?s search:matches [ search:query "pear" ] }',
    idle: 'e:a e:q e:z',
    change: 'e:c e:label "a pear"',
    then: ['c'],
  },
  {
    name: "Jena's text search",
    query: 'SELECT ?s { ?s text:query "pear" }',
    idle: 'e:a e:q e:z',
    change: 'e:c e:label "a pear"',
    then: ['c'],
  },
  {
    name: "QLever's text search",
    query: 'SELECT ?t { ?t ql:contains-word "pear" }',
    idle: 'e:a e:q e:z',
    change: 'e:c e:label "a pear"',
    then: ['a pear'],
  },
  { name: 'a path search over the store', query: PATHS.replace('EDGES', ''), change: 'e:b e:q e:c', then: ['b', 'c'] },
  {
    name: 'a path search over its own edges',
    query: PATHS.replace('EDGES', '{ SELECT * { ?from e:p ?to } }'),
    idle: 'e:b e:q e:c',
    change: 'e:b e:p e:c',
    then: ['b', 'c'],
  },
  {
    name: 'a spatial search',
    data: `e:far geo:asWKT ${point(50)}`,
    query: `SELECT ?s { ?s geo:asWKT ?w FILTER geof:sfIntersects(?w, ${point(1)}) }`,
    idle: 'e:a e:q "text"',
    change: `e:near geo:asWKT ${point(1)}`,
    then: ['near'],
  },
  {
    name: 'the label service',
    query:
      'SELECT ?sLabel { ?s e:p ?o SERVICE <http://wikiba.se/ontology#label> { <http://www.bigdata.com/rdf#serviceParam> <http://wikiba.se/ontology#language> "en" } }',
    change: 'e:a rdfs:label "A"@en',
    then: ['A'],
  },
  {
    name: 'the VoID graph',
    query: 'SELECT (MAX(?n) AS ?most) { GRAPH <urn:trimaran:void> { ?d <http://rdfs.org/ns/void#triples> ?n } }',
    change: 'e:a e:q 1',
    then: ['2'],
  },
];

describe('an observed query runs again just when it must:', () => {
  test.each(cases)('$name', async ({ data = '', query, options, idle, change, then }) => {
    const repository = await openRepository();
    await repository.update(`INSERT DATA { e:a e:p e:b. ${data} }`);
    const answers = await repository.observeQuery(query, options);
    expect(answerOf(await nextOf(answers))).not.toEqual(then);
    const next = nextOf(answers);
    if (idle) await repository.update(`INSERT DATA { ${idle} }`);
    // So that the two commits are judged apart.
    await new Promise((resume) => setTimeout(resume, 10));
    await repository.update(`INSERT DATA { ${change} }`);
    const event = await next;
    expect({ answer: answerOf(event), runs: event.runs }).toEqual({ answer: then, runs: 2 });
  });
});

async function observing(query, data, options = {}) {
  const repository = await openRepository(options);
  await repository.update(`INSERT DATA { ${data} }`);
  const answers = await repository.observeQuery(query);
  return { repository, answers, first: await nextOf(answers) };
}

test('a run that finds the same answer gives no event', async () => {
  const { repository, answers } = await observing('SELECT ?o { ?s e:p ?o FILTER(?o > 5) }', 'e:a e:p 6');
  const next = nextOf(answers);
  await repository.update('INSERT DATA { e:a e:p 1 }');
  await new Promise((resume) => setTimeout(resume, 10));
  await repository.update('INSERT DATA { e:a e:p 7 }');
  expect(await next).toMatchObject({ runs: 3, rows: { length: 2 } });
});

test('another order is another answer under ORDER BY', async () => {
  const { repository, answers } = await observing('SELECT ?s { ?s e:p ?o } ORDER BY ?o', 'e:a e:p 1. e:b e:p 2');
  await repository.update('DELETE DATA { e:a e:p 1 }; INSERT DATA { e:a e:p 3 }');
  expect(rowsOf(await nextOf(answers))).toEqual(['b', 'a']);
});

test('a score follows the other documents', async () => {
  const query = 'SELECT ?score { ?s search:matches [ search:query "pear"; search:score ?score ] }';
  const { repository, answers, first } = await observing(query, 'e:a e:label "pear"');
  await repository.update('INSERT DATA { e:b e:label "apple" }');
  expect(Number(rowsOf(await nextOf(answers))[0])).toBeGreaterThan(Number(rowsOf(first)[0]));
});

test('DESCRIBE follows blank nodes', async () => {
  const { repository, answers } = await observing('DESCRIBE e:a', 'e:a e:p [ e:q 1 ]');
  await repository.update('INSERT { ?b e:q 2 } WHERE { e:a e:p ?b }');
  expect((await nextOf(answers)).quads).toHaveLength(3);
});

test('a corpus counts, and so does the arrival of an entity that it mentions', async () => {
  const query = 'SELECT ?e { ?t ql:contains-word "pear"; ql:contains-entity ?e }';
  const { repository, answers } = await observing(query, 'e:a e:p e:b');
  const words = 'pear\t0\t1\t1\n<http://e/a>\t1\t1\t1\n<http://e/c>\t1\t1\t1\n';
  await repository.loadCorpus({ words: { content: words }, docs: { content: '1\tpear\n' } });
  expect(answerOf(await nextOf(answers))).toEqual(['a']);
  await repository.update('INSERT DATA { e:c e:q e:d }');
  expect(answerOf(await nextOf(answers))).toEqual(['a', 'c']);
});

test('a changed model or prefix changes what the query means', async () => {
  const data = 'e:a e:p 1. GRAPH e:g { e:a e:p 2 } <http://f/a> <http://f/p> 3';
  const { repository, answers } = await observing('SELECT ?o { ?s e:p ?o }', data);
  await repository.setModel({ text: MODEL('mdlc:main mdlc:unionDefaultGraph true .') });
  expect(answerOf(await nextOf(answers))).toEqual(['1', '2']);
  await repository.changePrefixes({ e: 'http://f/' });
  expect(answerOf(await nextOf(answers))).toEqual(['3']);
  await repository.changePrefixes({ e: null });
  await expect(answers.next()).rejects.toThrow(QueryError);
  expect((await answers.next()).done).toBe(true);
});

test('a bad query is refused at once, and an answer too large ends the events', async () => {
  const { repository, answers } = await observing('SELECT * { ?s ?p ?o }', '', { limits: { queryMemory: 200_000 } });
  await expect(repository.observeQuery('SELECT {')).rejects.toThrow(QueryError);
  await repository.load([manyTriples(2000)]);
  await expect(answers.next()).rejects.toThrow(MemoryError);
});
