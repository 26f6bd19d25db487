import { expect, test } from 'vitest';
import { CancelledError, MemoryError, namedNode } from '../../../src/index.js';
import { openRepository, query, rowsOf, sortedRowsOf, update } from '../../support/repository.js';
import { VOID_PREFIXES } from './figures.js';

const DATA = `:ann a :Person ; :name "Ann" ; :owns :rex . :rex a :Dog . :Dog rdfs:label "dog" . :g { :bob a :Person }`;
const VOID = '<urn:trimaran:void>';
const CLASSES = '[] sd:defaultGraph/void:classPartition/void:class ?class';
const BOTH = [{ class: ':Dog' }, { class: ':Person' }];
const SHOWN = 'mdlc:main mdlc:voidInDefaultGraph true ; mdlc:node [ mdlc:type mdlc:luceneNode ] .';
const service = { root: 'http://store.example' };
const ADDRESS = '<http://store.example/.well-known/void>';

const ask = (repository, text, options) => sortedRowsOf(repository, VOID_PREFIXES + text, options);

async function statementsOf(source) {
  const quads = [];
  for await (const quad of source.quads()) quads.push(quad);
  return quads;
}

test.for([
  ['GRAPH', `{ GRAPH ${VOID} { ${CLASSES} } }`],
  ['FROM', `FROM ${VOID} { ${CLASSES} }`],
  ['FROM NAMED', `FROM NAMED ${VOID} { GRAPH ?g { ${CLASSES} } }`],
  ['EXISTS', `{ ?s a ?class FILTER EXISTS { GRAPH ${VOID} { ${CLASSES} } } }`],
  [
    'the dataset of a request',
    `{ ${CLASSES} }`,
    { dataset: { defaultGraphs: [namedNode('urn:trimaran:void')], namedGraphs: [] } },
  ],
  ["the server's address", `{ GRAPH ${ADDRESS} { ${CLASSES} } }`, { service }],
])('a query reads the description by %s', async ([, where, options]) => {
  expect(await ask(await openRepository({ data: DATA }), `SELECT ?class ${where}`, options)).toEqual(BOTH);
});

test('it joins with the data, and is explained', async () => {
  const repository = await openRepository({ data: DATA });
  const text = `SELECT ?label (?n + 0 AS ?count) { GRAPH ${VOID} { [] void:class ?c ; void:entities ?n ; void:propertyPartition [] } ?c rdfs:label ?label }`;
  expect(await ask(repository, text)).toEqual([{ label: '"dog"', count: '1' }]);
  const explanation = await repository.explain(`ASK { GRAPH ${VOID} { ?s ?p ?o } }`, { analyze: true });
  expect(JSON.stringify(explanation)).toContain('urn:trimaran:void');
});

test('the graph has the statements of the document', async () => {
  const repository = await openRepository({ data: DATA });
  const texts = async (result) => (await statementsOf(await result)).map((quad) => JSON.stringify(quad)).sort();
  const document = await texts(repository.voidDescription());
  expect(await texts(query(repository, `CONSTRUCT { ?s ?p ?o } FROM ${VOID} { ?s ?p ?o }`))).toEqual(document);
});

test.for([
  ['GRAPH ?g { ?s ?p ?o }', false, '1'],
  ['GRAPH ?g {}', false, '1'],
  ['?s ?p ?o', false, '5'],
  ['?s ?p ?o', true, '6'],
  ['?s :none? ?o', true, '7'],
])('%s does not see it, even in a query that names it (union: %s)', async ([pattern, unionDefaultGraph, n]) => {
  const repository = await openRepository({ data: DATA });
  for (const more of ['', `GRAPH ${VOID} { [] a sd:Service }`]) {
    const text = `SELECT ?n { { SELECT (COUNT(*) AS ?n) { ${pattern} } } ${more} }`;
    expect(await ask(repository, text, { unionDefaultGraph })).toEqual([{ n }]);
  }
});

test("a stored graph keeps its name, and another server's address names nothing", async () => {
  const repository = await openRepository({ data: `${ADDRESS} { :a :p "stored" }` });
  const objectsIn = (graph) => ask(repository, `SELECT ?o { GRAPH ${graph} { ?s ?p ?o } }`, { service });
  expect(await objectsIn(ADDRESS)).toEqual([{ o: '"stored"' }]);
  expect(await objectsIn('<http://other.example/.well-known/void>')).toEqual([]);
});

test("with the setting, the queries of SIB's editor find classes, links and prefixes", async () => {
  const repository = await openRepository({ data: DATA, model: SHOWN });
  const completions = `SELECT DISTINCT ?class ?property ?target ?datatype {
    { ?part void:class ?class ; void:propertyPartition ?uses . ?uses void:property ?property .
      OPTIONAL { { ?uses void:classPartition [ void:class ?target ] } UNION { ?uses ext:datatypePartition [ ext:datatype ?datatype ] } } }
    UNION { ?links void:subjectsTarget [ void:class ?class ] ; void:linkPredicate ?property ; void:objectsTarget [ void:class ?target ] } }`;
  expect(await ask(repository, completions)).toEqual([
    { class: ':Dog', property: 'rdf:type' },
    { class: ':Person', property: ':name', datatype: 'xsd:string' },
    { class: ':Person', property: ':owns', target: ':Dog' },
    { class: ':Person', property: 'rdf:type' },
  ]);

  await repository.changePrefixes({ pets: 'http://pets.example/' });
  const prefixes = `PREFIX sh: <http://www.w3.org/ns/shacl#>
    SELECT DISTINCT ?prefix ?namespace { [] sh:namespace ?namespace ; sh:prefix ?prefix } ORDER BY ?prefix`;
  expect(await ask(repository, prefixes)).toContainEqual({
    prefix: '"pets"',
    namespace: '"http://pets.example/"^^xsd:anyURI',
  });

  await repository.setModel({ text: '' });
  expect(await ask(repository, completions)).toEqual([]);
});

test.for([
  'SELECT * { :g ?p ?o }',
  'SELECT * { ?s a sd:Service }',
  'SELECT * { :g sd:graph/void:triples ?n }',
  'SELECT * { :g !:p ?o }',
  'SELECT * { <urn:trimaran:void> a ?type }',
  'DESCRIBE :g',
])('with the setting, %s sees it', async (text) => {
  const result = await query(await openRepository({ data: DATA, model: SHOWN }), VOID_PREFIXES + text);
  expect(await (result.form === 'select' ? result.toArray() : statementsOf(result))).not.toEqual([]);
});

test('no dump, update or search has it', async () => {
  const repository = await openRepository({ data: DATA, model: SHOWN });
  const { terms } = await repository.status();
  expect(await ask(repository, `SELECT ?class { ${CLASSES} }`)).toEqual(BOTH);
  expect(await ask(repository, 'SELECT * { ?s search:matches [ search:query "rdfs" ] . ?s ?p ?o }')).toEqual([]);
  await update(repository, `INSERT { ?s ?p ?o } WHERE { { ?s ?p ?o } UNION { GRAPH ${VOID} { ?s ?p ?o } } }`);
  expect(await statementsOf(await repository.dump())).toHaveLength(6);
  expect(await repository.status()).toMatchObject({ terms, quads: 6 });
  expect((await repository.verify()).problems).toEqual([]);
});

test('describing keeps to the memory limit and can be cancelled, and queries that cannot see it do not describe', async () => {
  const data = Array.from({ length: 300 }, (_, index) => `:a a :C${index} .`).join('') + ':a :p :a .';
  const repository = await openRepository({ data, model: SHOWN, limits: { queryMemory: 2 ** 20 } });
  await expect(repository.voidDescription()).rejects.toThrow(MemoryError);
  await expect(ask(repository, `SELECT * { ${CLASSES} }`)).rejects.toThrow('no room for the description of the data');
  await expect(repository.voidDescription({ signal: AbortSignal.abort() })).rejects.toThrow(CancelledError);
  expect(await rowsOf(repository, 'SELECT ?p { ?s a :C1 ; :p+ ?o . :a ?p ?o }')).toEqual([{ p: ':p' }]);
});

test('the edges of a path index are only those of the data', async () => {
  const repository = await openRepository({ data: `${DATA} :g :about :ann .` });
  const text = `SELECT DISTINCT ?end { GRAPH ${VOID} { [] a sd:Service } SERVICE pathSearch: {
    [] pathSearch:algorithm pathSearch:allEdges ; pathSearch:source :g ; pathSearch:target ?target ;
      pathSearch:start ?start ; pathSearch:end ?end ; pathSearch:pathColumn ?path ; pathSearch:edgeColumn ?edge } }`;
  expect((await ask(repository, text)).map(({ end }) => end)).toEqual([':Dog', ':Person', ':ann', ':rex']);
});
