import { expect, test } from 'vitest';
import { ENDLESS_QUERY } from '../../support/product.js';
import { withPrefixes } from '../../support/repository.js';
import { startTestServer } from '../support.js';

const API = '/api/endpoint';
const FORM = 'application/x-www-form-urlencoded';
const INSERT = 'INSERT DATA { GRAPH <urn:g> { <urn:a> <urn:p> "100%&more" } }';
const COUNT = 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }';
const withQuery = (text, path = '/sparql') => `${API}${path}?query=${encodeURIComponent(text)}`;
const firstValue = (response) => Object.values(response.json().results.bindings[0])[0].value;
const modelWith = (text) => ({ model: { text: withPrefixes(text) } });

function upload(server, name, content, field = 'file') {
  const body = new FormData();
  body.append(field, new Blob([content], { type: 'application/rdf+xml' }), name);
  return fetch(`${server.url}${API}/load`, { method: 'POST', body });
}

test.each([
  ['the parameter in a URL', (server) => server.send(`${API}/sparql?update=${encodeURIComponent(INSERT)}`)],
  ['a form', (server) => server.post(`${API}/sparql`, FORM, `update=${encodeURIComponent(INSERT)}`)],
  ['a body of any type', (server) => server.post(`${API}/sparql`, 'text/plain', INSERT)],
  ['a body that only claims to be a form', (server) => server.post(`${API}/sparql`, FORM, INSERT)],
  ['such a body with a URL in it', (server) => server.post(`${API}/sparql`, FORM, `BASE <urn:?a&query=b> ${INSERT}`)],
  ['the route /update', (server) => server.send(withQuery(INSERT, '/update'), { method: 'PUT' })],
])('an update comes as %s, and queries see the union of all graphs', async (_name, send) => {
  const server = await startTestServer();
  const answer = await send(server);
  expect([answer.status, answer.text]).toEqual([200, '{"ok":true}']);
  const query = 'SELECT ?o { <urn:a> ?p ?o }';
  expect(firstValue(await server.post(`${API}/sparql`, 'application/sparql-query; charset=utf-8', query))).toBe(
    '100%&more',
  );
  expect(await server.select(query)).toEqual([]);
});

test('a query goes before an update, `format` is ignored, and the dataset is honoured', async () => {
  const server = await startTestServer();
  await server.update(INSERT);
  expect(firstValue(await server.send(`${withQuery(COUNT)}&update=CLEAR+ALL&format=csv`))).toBe('1001');
  expect(firstValue(await server.send(`${withQuery(COUNT)}&default-graph-uri=urn:g`))).toBe('1');
});

test.each([
  { name: 'no text', path: `${API}/sparql`, status: 400 },
  { name: 'an empty update', path: `${API}/sparql?update=`, status: 400 },
  { name: 'a bad query', path: withQuery('SELECT'), status: 400, message: 'line 1' },
  { name: 'a bad update', path: `${API}/sparql?update=INSERT`, status: 400 },
  { name: 'a bad update at /update', path: withQuery('INSERT', '/update'), status: 500, message: 'line 1' },
  { name: 'another format at /update', path: `${withQuery(INSERT, '/update')}&format=xml`, status: 400 },
  { name: 'an unknown Accept', path: withQuery(COUNT), headers: { accept: 'image/png' }, status: 400 },
  { name: 'a timeout', path: withQuery(ENDLESS_QUERY), headers: { timeout: '0.05' }, status: 500 },
  { name: 'a timeout that is no number', path: withQuery(COUNT), headers: { timeout: 'soon' }, status: 400 },
  { name: 'nothing to format', path: `${API}/format`, status: 400 },
  { name: 'an unknown route', path: `${API}/nothing`, status: 404 },
  { name: 'a HEAD that would write', path: withQuery(INSERT, '/update'), method: 'HEAD', status: 405 },
  { name: 'a typed link', path: withQuery(INSERT, '/update'), headers: { 'sec-fetch-site': 'none' }, status: 403 },
  { name: 'an image in a page', path: `${API}/reindex`, headers: { 'user-agent': 'Gecko/20100101' }, status: 403 },
])("$name gives $status with Spring Boot's body", async ({ path, method, headers, status, message = '' }) => {
  const server = await startTestServer();
  const answer = await server.send(path, { method, headers });
  expect([answer.status, answer.headers['content-type']]).toEqual([status, 'application/json; charset=utf-8']);
  expect(await server.quads()).toBe(1000);
  if (method === 'HEAD') return;
  expect(answer.json()).toMatchObject({
    timestamp: expect.stringMatching(/^\d{4}-/),
    status,
    error: expect.any(String),
    path: path.split('?')[0],
    message: expect.stringContaining(message),
  });
});

test("get_plan adds the plan, and a query's first comments win over the header", async () => {
  const server = await startTestServer();
  const text = 'SELECT * { ?s <urn:number> ?n FILTER(STRLEN(?n) = 1) }';
  const planOf = async (query, queryconfig = '') =>
    (await server.send(withQuery(query), { headers: { queryconfig, timeout: '-1' } })).json().plan;
  const plan = await planOf(text, 'no_optimizer; get_plan');
  expect(plan.resultSizeActual).toBe(10);
  expect(JSON.stringify(plan.plans)).toContain('scan');
  expect(await planOf('#get_plan\nASK {}')).toHaveProperty('type');
  expect(await planOf(`#get_plan:false\n${text}`, 'get_plan')).toBeUndefined();
  expect(await planOf(`${text}\n#get_plan`)).toBeUndefined();
});

test.each([
  [{}, 'cat'],
  [{ 'accept-language': 'fr;q=0.5, de-CH' }, 'Katze'],
  [{ 'accept-language': 'de', queryconfig: 'user_locales:it,fr' }, 'chat'],
])('the label service follows %o', async (headers, label) => {
  const server = await startTestServer();
  await server.update('INSERT DATA { <urn:cat> rdfs:label "cat"@en, "Katze"@de, "chat"@fr }');
  const text = `PREFIX wikibase: <http://wikiba.se/ontology#>
    SELECT ?xLabel { VALUES ?x { <urn:cat> } SERVICE wikibase:label { [] wikibase:language "[AUTO_LANGUAGE]" } }`;
  expect(firstValue(await server.send(withQuery(text), { headers }))).toBe(label);
});

test("RDF4J's binary table has each kind of term", async () => {
  const server = await startTestServer();
  const text = 'SELECT ?v { VALUES ?v { <u:a> "é" "b"@en "1"^^<u:t> UNDEF } }';
  const headers = { accept: 'application/x-binary-rdf-results-table' };
  const bytes = await (await fetch(server.url + withQuery(text), { headers })).arrayBuffer();
  const sized = (part) => `\0\0\0${String.fromCharCode(Buffer.byteLength(part))}${part}`;
  expect(Buffer.from(bytes).toString()).toBe(
    `BRTR\0\0\0\x04\0\0\0\x01${sized('v')}\x04${sized('u:a')}\x06${sized('é')}\x07${sized('b')}${sized('en')}` +
      `\x08${sized('1')}\x04${sized('u:t')}\0\x7f`,
  );
});

test('an upload replaces the data and says so in the log, but a failed one changes nothing', async () => {
  const entries = [];
  const server = await startTestServer({ log: (entry) => entries.push(entry) });
  expect((await upload(server, 'a.ttl', '<urn:a> <urn:b> <urn:c> . <urn:a> oops')).status).toBe(400);
  expect((await upload(server, 'a.txt', '<urn:a> <urn:b> <urn:c> .')).status).toBe(400);
  expect((await upload(server, 'a.ttl', '<urn:a> <urn:b> <urn:c> .', 'data')).status).toBe(500);
  expect(await server.quads()).toBe(1000);

  const answer = await upload(server, 'a.ttl', '@prefix own: <urn:own:> . own:a own:b own:c .');
  expect([await answer.json(), await server.quads()]).toEqual([{ loaded: true }, 1]);
  expect(entries).toContainEqual(expect.objectContaining({ event: 'load', added: 1, removed: 1000 }));
  expect((await server.send(`${API}/prefixes`)).json()).not.toHaveProperty('own');
});

test('under another storage mode an upload adds, and there is nothing to merge or dump', async () => {
  const server = await startTestServer(modelWith('mdlc:main mdlc:storageMode mdlc:nativeStoreStorage .'));
  await upload(server, 'a.nt', '<urn:a> <urn:b> <urn:c> .');
  expect(await server.quads()).toBe(1001);
  for (const route of ['merge', 'is_merging', 'dump', 'is_dumping']) {
    expect((await server.send(`${API}/${route}`)).status).toBe(400);
  }
  expect((await server.send(`${API}/has_index`)).json()).toEqual({ hasLuceneIndex: false });
});

test('/lucenes lists the text indexes, and /reindex builds the one that is named', async () => {
  const built = [];
  const server = await startTestServer({
    ...modelWith(`mdlc:main mdlc:node [ mdlc:type mdlc:linkedSailNode ; mdlc:node
      [ mdlc:type mdlc:luceneNode ; search:indexid :one ; mdlc:luceneLang "en" ],
      [ mdlc:type mdlc:luceneNode ], [ mdlc:type mdlc:pathSearchNode ] ] .`),
    wrap: (endpoint) => ({
      reindex: (...args) => endpoint.reindex(...args).then((summary) => (built.push(summary.indexes.length), summary)),
    }),
  });
  expect((await server.send(`${API}/lucenes`)).json()).toEqual({ indexes: ['http://example.org/one', null] });
  for (const index of ['http://example.org/one', 'urn:unknown', 'all']) {
    expect((await server.send(`${API}/reindex?index=${index}`)).json()).toEqual({ completed: true });
  }
  expect(built).toEqual([1, 2]);
});

test.each(['../outside', '/outside', 'store.7.mdb/inside'])('a model cannot send dumps to %s', async (folder) => {
  const server = await startTestServer({ location: 'data', ...modelWith(`mdlc:main mdlc:dumpLocation "${folder}" .`) });
  const answer = await server.send(`${API}/dump`);
  expect([answer.status, answer.json().message]).toEqual([400, expect.stringContaining('mdlc:dumpLocation')]);
});
