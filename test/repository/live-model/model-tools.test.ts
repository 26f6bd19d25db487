import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { drawModel } from '../../../src/model/view/draw-model.js';
import { Repository } from '../../../src/repository/repository.js';
import { filtered, linked, main, predicates } from '../../model/sample-kind.js';
import { cli } from '../../support/cli.js';
import { serve } from '../../support/server.js';
import { workspace } from '../../support/workspace.js';

const PREFIXES = '@prefix ex: <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n';
const DATA = `${PREFIXES}
ex:emma a ex:Book , ex:Novel ; rdfs:label "Emma"@en-GB , "Emma"@fr ; rdfs:comment "A novel" ; ex:author ex:jane .
ex:jane a ex:Person ; rdfs:label "Jane"@fr ; ex:home "POINT(1 51)" .`;

const text = (id, more = '') => `[ mdlc:type mdlc:luceneNode ; search:indexid ex:${id} ; ${more} ]`;
const typed = (type) =>
  `[ mdlc:type mdlc:typeFilter ; mdlc:typeFilterPredicate rdf:type ; mdlc:typeFilterObject ${type} ]`;
const modelOf = (...nodes) => ({ text: PREFIXES + main(linked(...nodes)) });
const MODEL = modelOf(
  filtered(typed('ex:Book'), text('books')),
  filtered(predicates('rdfs:label'), text('french', 'mdlc:luceneLang "fr"')),
  text('written', 'mdlc:luceneReindexQuery "SELECT * { ?s ex:author ?a ; ?p ?o }"'),
  filtered(predicates('ex:knows'), '[ mdlc:type mdlc:pathSearchNode ; search:indexid ex:links ]'),
);

async function repositoryWith(content, syntax = 'ttl') {
  const opened = await Repository.open({ model: MODEL });
  await opened.load([{ content, syntax }]);
  return opened;
}

let repository;
beforeAll(async () => (repository = await repositoryWith(DATA)));
afterAll(() => repository.close());

test('a trace names exactly the indexes that grow when the triple is inserted', async () => {
  const own = await repositoryWith(DATA);
  for (const subject of ['ex:emma', 'ex:jane', 'ex:new']) {
    for (const rest of ['rdfs:label "a"@fr', 'rdfs:label "a"', 'ex:knows ex:b', 'ex:size "1"^^xsd:float', 'ex:c "d"']) {
      const triple = `${subject} ${rest}`;
      const before = await own.status();
      const { indexes } = await own.modelTools.trace({ triple });
      expect(await own.status()).toEqual(before);
      await own.update(`PREFIX ex: <http://example.org/> INSERT DATA { ${triple} }`);
      const grown = (await own.status()).indexes.filter(({ entries }, at) => entries > before.indexes[at].entries);
      expect(indexes, triple).toEqual(grown.map(({ name }) => name));
    }
  }
  await own.close();
});

test('a trace says what stops the triple, under the ids of the graph', async () => {
  const { nodes } = await repository.modelTools.trace({ triple: 'ex:jane rdfs:label "Jane"@en' });
  expect(nodes.flatMap(({ id, stoppedBy, reason }) => (stoppedBy ? [[id, stoppedBy, reason]] : []))).toEqual([
    ['main/0/0', 'filter', 'its subject has the rdf:type ex:Person'],
    ['index:http://example.org/french', 'indexFilter', 'its language is en'],
    ['index:http://example.org/written', 'reindexQuery', 'the reindex query does not return it'],
    ['main/0/3', 'filter', 'its predicate is rdfs:label'],
  ]);
  expect(nodes).toMatchObject((await repository.modelTools.graph()).nodes);
});

test.each([
  [{ triple: '[] ex:c "d" .', types: ['ex:Book'] }, ['books']],
  [{ triple: 'ex:emma rdfs:label "Emma"@fr' }, ['books', 'french', 'written']],
  [{ triple: 'ex:emma ex:c "d"', graph: 'http://example.org/g' }, ['books', 'written']],
])('traces %j', async (request, ids) => {
  expect((await repository.modelTools.trace(request)).indexes).toEqual(ids.map((id) => `http://example.org/${id}`));
});

test('drawings keep what the model says as text', async () => {
  const model = modelOf(filtered(typed(String.raw`"a\"] --> <b>\n\u001B"`), text('a')));
  const { nodes } = await repository.modelTools.graph({ model });
  expect(drawModel(nodes, 'tree').trimEnd().split('\n')).toHaveLength(nodes.length);
  expect(drawModel(nodes, 'mermaid')).toContain('type is #34;a#92;#34;] --#62; #60;b#62;#92;n#92;u001B#34;"}}');
  expect(drawModel(nodes, 'dot')).toContain(String.raw`type is \"a\\\"] --> <b>\\n\\u001B\""];`);
});

const branch = (type) => `[ mdlc:typeFilterObject ex:${type} ; mdlc:node ${text(type)} ]`;
const ANY_TEXT = '[ mdlc:type mdlc:luceneNode ]';

test.each([
  [filtered(typed('ex:Boook'), ANY_TEXT), 'no subject has the rdf:type ex:Boook; did you mean ex:Book?'],
  [filtered(predicates('ex:label'), ANY_TEXT), 'no triple has the predicate ex:label; did you mean rdfs:label?'],
  ['[ mdlc:type mdlc:luceneNode ; mdlc:luceneLang "fr en" ]', 'language "en"; did you mean "en-gb"?'],
  ['[ mdlc:type mdlc:luceneNode ; mdlc:luceneReindexQuery "SELECT * { ?s ex:autor [] ; ?p ?o }" ]', 'ex:author?'],
  ['[ mdlc:type mdlc:luceneNode ; mdlc:languageFilterLang "fr" ]', 'write mdlc:luceneLang'],
  [text('only'), 'the only text index has an id'],
  [filtered(predicates('rdfs:label'), filtered(predicates('ex:home'), ANY_TEXT)), 'no triple can pass'],
  [
    `[ mdlc:type mdlc:multiFilterNode ; mdlc:typeFilterPredicate rdf:type ; mdlc:node ${['Book', 'Novel'].map(branch)} ]`,
    'both get their triples',
  ],
])('a dry run warns about %s', async (node, cause) => {
  const { diagnostics } = await repository.planModel(modelOf(node));
  expect(diagnostics).toMatchObject([{ line: 2, cause: expect.stringContaining(cause) }]);
});

test.each([
  ['books', DATA, ['my:labels ; mdlc:analyzer "auto"', 'my:text-fr', 'my:type-Book', 'wktFields']],
  ['named graphs', '<urn:g> { <urn:a> <urn:b> "c" }', ['\nmdlc:main mdlc:unionDefaultGraph true']],
  [
    'odd names',
    '@prefix my: <urn:x/> . my:a a my::T , <urn:y/A> , <urn:z/A> , <urn:é> , [] , "t" ; my:name "${a}" ; my::name "b" .',
    ['my:type-A_'],
  ],
  [
    'five languages',
    '<urn:a> <urn:b> "c"@ar, "c"@en, "c"@es, "c"@fr, "c"@ru .',
    ['my:text-ar', '"ru" ; mdlc:analyzer "ru"'],
  ],
  ['a language without an analyzer', '<urn:a> <urn:b> "c"@de-AT, "c"@cy .', ['"cy" ; mdlc:analyzer "folding"']],
  ['no text', '<urn:a> <urn:b> <urn:c> .', []],
])('the model suggested for %s draws no warning', async (_, data, parts) => {
  const own = await repositoryWith(data, 'trig');
  const model = { text: await own.modelTools.suggest() };
  const { diagnostics } = await own.planModel(model);
  const { nodes } = await own.modelTools.graph({ model });
  await own.close();
  expect(diagnostics).toEqual([]);
  expect(nodes.filter(({ index }) => index?.type.endsWith('luceneNode') && !index.id)).toHaveLength(1);
  for (const part of parts) expect(model.text).toContain(part);
});

test('the commands and the routes work on a served store', async () => {
  const { cwd, run } = workspace({ 'data.ttl': DATA, 'mine.ttl': '# mine' });
  const model = (...args) => cli(['model', ...args, '--location', 'store'], { cwd });
  await run('load', ['data.ttl']);
  expect(await model('init')).toMatchObject({ status: 0 });
  expect(await model('init', '--output', 'mine.ttl')).toMatchObject({ status: 1 });
  expect(readFileSync(join(cwd, 'mine.ttl'), 'utf8')).toBe('# mine');

  const server = await serve(['--location', 'store'], { cwd });
  try {
    const triple = 'ex:jane rdfs:comment "b"@fr';
    const served = (await server.send(`/admin/model/trace?triple=${encodeURIComponent(triple)}`)).json();
    expect(served.indexes).toEqual(['my:text', 'http://example.org/model/text-fr']);
    expect(JSON.parse((await model('trace', triple, '--format', 'json')).stdout)).toEqual(served);
    expect((await server.post('/admin/model/graph', 'text/turtle', MODEL.text)).json().nodes).toHaveLength(9);
    const bad = await server.post('/admin/model/graph', 'text/turtle', 'mdlc:main mdlc:serverPort 0 .');
    expect([bad.status, bad.json().diagnostics[0].column]).toEqual([400, 27]);
    expect((await server.send('/admin/model/trace?triple=ex:a')).status).toBe(400);
  } finally {
    await server.stop();
  }
});
