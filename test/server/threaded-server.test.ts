/** The built server, whose work is done in threads. Each kind of call, stream and error must cross to them and back. */
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { restore } from '../../src/index.js';
import { ENDLESS_QUERY, HUGE_QUERY, numberedTriples } from '../support/product.js';
import { scratchDirectory } from '../support/scratch.js';
import { serveProcess } from '../support/server.js';
import { openEvents } from './events/support.js';

const location = mkdtempSync(join(tmpdir(), 'trimaran-test-'));
const uri = (value) => ({ type: 'uri', value });
const pathOf = (parameters) => `/sparql?${new URLSearchParams(parameters)}`;
const put = (path, body, headers = {}) => server.send(path, { method: 'PUT', body, headers });
const running = async () => (await server.send('/admin/queries')).json();
let server;

beforeAll(async () => {
  server = await serveProcess(['--location', location, '--allow-remote', '127.0.0.1', '--limit', 'drainTime=1h']);
  await server.post('/store?default', 'application/n-triples', numberedTriples(1000));
});

afterAll(async () => {
  await server.stop('SIGKILL');
  rmSync(location, { recursive: true });
});

test('a write is seen by the next text search and the next path search', async () => {
  await server.update('INSERT DATA { <urn:fig> rdfs:label "ripe fig" ; skos:broader <urn:fruit> }');
  expect(await server.select('SELECT ?s { ?s search:matches [ search:query "ripe" ] }')).toEqual([{ s: 'urn:fig' }]);
  const path = `SELECT ?end { SERVICE pathSearch: {
    _:path pathSearch:algorithm pathSearch:allPaths ; pathSearch:source <urn:fig> ; pathSearch:target <urn:fruit> ;
      pathSearch:pathColumn ?path ; pathSearch:edgeColumn ?edge ; pathSearch:start ?start ; pathSearch:end ?end .
  } }`;
  expect(await server.select(path)).toEqual([{ end: 'urn:fruit' }]);
});

test('long uploads, answers and files arrive whole', async () => {
  const padding = `#${'-'.repeat(999)}\n`.repeat(5000);
  const triples = numberedTriples(6000, 'urn:long');
  expect((await put('/store?graph=urn:long', padding + triples)).json()).toMatchObject({ added: 6000 });
  const linesOf = (text) => text.trim().split('\n').sort();
  expect(linesOf((await server.send('/store?graph=urn:long&format=nt')).text)).toEqual(linesOf(triples));
  expect((await server.send('/store?graph=urn:long', { method: 'DELETE' })).status).toBe(204);

  const content = randomBytes(200_000).toString('hex');
  await put('/files?iri=urn:file', content);
  expect((await server.send('/files?iri=urn:file')).text).toBe(content);
  const part = await server.send('/files?iri=urn:file', { headers: { range: 'bytes=5-200004' } });
  expect(part.text).toBe(content.slice(5, 200_005));
  expect((await server.send('/files')).json()).toMatchObject([{ iri: 'urn:file', size: 400_000 }]);
  expect((await server.send('/files?iri=urn:file', { method: 'DELETE' })).status).toBe(204);
});

test('a new model and new prefixes hold for the next query, and a backup has them', async () => {
  const { text: earlier } = await server.send('/admin/model');
  onTestFinished(() => put('/admin/model', earlier));
  const model = 'mdlc:main mdlc:node [ mdlc:type mdlc:luceneNode ; search:indexid <urn:second> ] .';
  expect((await put('/admin/model', model)).status).toBe(200);
  await server.send('/admin/prefixes', { method: 'PATCH', body: '{ "my": "urn:" }' });
  const search = 'SELECT ?s { ?s search:matches [ search:query "77" ; search:indexid my:second ] }';
  expect(await server.select(search)).toEqual([{ s: 'urn:s77' }]);

  expect((await server.send('/admin/reindex', { method: 'POST' })).json().indexes).toHaveLength(1);
  const { problems, quads } = (await server.send('/admin/verify', { method: 'POST' })).json();
  expect(problems).toEqual([]);
  const backup = { content: (await fetch(`${server.url}/admin/backup`)).body };
  expect(await restore({ location: scratchDirectory(), backup })).toMatchObject({ quads });
});

test("a user's token holds until it is revoked", async () => {
  await put('/admin/users/ada');
  const { token, id } = (await server.send('/admin/users/ada/tokens', { method: 'POST' })).json();
  const status = async () => (await server.send('/access', { headers: { authorization: `Bearer ${token}` } })).status;
  expect(await status()).toBe(200);
  await server.send(`/admin/users/ada/tokens/${id}`, { method: 'DELETE' });
  expect(await status()).toBe(401);
});

test.each([
  {
    name: 'a bad query',
    send: () => server.query('SELECT *\n{ ?s ?p }'),
    problem: { status: 400, line: 2, column: 9 },
  },
  { name: 'bad data', send: () => put('/store?default', '\n<urn:a> <urn:p> .'), problem: { status: 400, line: 2 } },
  {
    name: 'a bad model',
    send: () => put('/admin/model', '\nno'),
    problem: { status: 400, diagnostics: [{ line: 2 }] },
  },
  { name: 'an unfit format', send: () => server.query('ASK {}', { accept: 'image/png' }), problem: { status: 406 } },
  {
    name: 'a timeout',
    send: () => server.send(pathOf({ query: ENDLESS_QUERY, timeout: '20ms' })),
    problem: { status: 503, detail: expect.stringContaining('time limit') },
  },
  {
    name: "a QLever client's timeout beyond the model's",
    send: () => server.send(pathOf({ query: 'ASK {}', timeout: '1h', send: 1 }), { headers: { forwarded: 'for=x' } }),
    problem: { title: 'Forbidden', exception: expect.stringContaining('needs a token that may write') },
  },
])('$name keeps its status and its details', async ({ send, problem }) => {
  expect((await send()).json()).toMatchObject(problem);
});

test.each([
  { operation: 'query', text: ENDLESS_QUERY },
  { operation: 'update', text: `INSERT { <urn:a> <urn:count> ?n } WHERE { ${ENDLESS_QUERY} }` },
])('an endless $operation holds up no query, and can be cancelled', async ({ operation, text }) => {
  const answer = server[operation](text);
  await expect.poll(running).toHaveLength(1);
  expect((await server.query('ASK {}')).json().boolean).toBe(true);
  await server.send(`/admin/queries/${(await running())[0].id}`, { method: 'DELETE' });
  expect((await answer).json()).toMatchObject({ status: 503, detail: 'an administrator has cancelled the request' });
});

test('a client that leaves in the middle of an answer ends the work on it', async () => {
  const [response] = await once(server.start(pathOf({ query: HUGE_QUERY })).end(), 'response');
  expect(await running()).toMatchObject([{ state: 'sending' }]);
  response.destroy();
  await expect.poll(running).toEqual([]);
});

test('every query that starts after a write sees it, in whichever thread', async () => {
  for (let round = 0; round < 40; round++) {
    await server.update(`DELETE WHERE { <urn:game> ?p ?o }; INSERT DATA { <urn:game> <urn:round> ${round} }`);
    const answers = await Promise.all([1, 2, 3].map(() => server.select('SELECT ?o { <urn:game> ?p ?o }')));
    expect(answers.flat()).toEqual(Array(3).fill({ o: String(round) }));
  }
});

test('a server can call itself more deeply than it has threads', async () => {
  const inItself = (pattern) => `SERVICE <${server.url}/sparql> { ${pattern} }`;
  const nested = `SELECT ?o { ${Array.from({ length: 10 }).reduce(inItself, '<urn:s7> ?p ?o')} }`;
  expect(await Promise.all([server.select(nested), server.select(nested)])).toEqual([[{ o: '7' }], [{ o: '7' }]]);
});

test('the threads give events, and a shutdown does not wait for them', async () => {
  const quads = await openEvents(server, { subject: 'urn:a' });
  const search = await openEvents(server, { query: 'SELECT ?s { ?s search:matches [ search:query "pear" ] }' });
  await Promise.all([quads.next(), search.next()]);
  await server.update('INSERT DATA { <urn:a> rdfs:label "pear" }');
  expect((await quads.next()).data.added).toHaveLength(1);
  expect((await search.next()).data.results.bindings).toEqual([{ s: uri('urn:a') }]);

  await server.send('/repositories/other', { method: 'PUT' });
  const other = await openEvents(server, {}, { root: '/repositories/other' });
  await other.next();
  await server.update('INSERT DATA { <urn:b> <urn:p> <urn:o> }');
  await server.post('/repositories/other/sparql', 'application/sparql-update', 'INSERT DATA { <urn:c> <urn:p> 1 }');
  expect((await other.next()).data.added).toMatchObject([{ subject: uri('urn:c') }]);
  await server.send('/repositories/other', { method: 'DELETE' });
  expect(await other.next()).toBeUndefined();

  expect(await server.stop()).toBe(0);
  expect([await quads.next(), await search.next()]).toEqual([undefined, undefined]);
});
