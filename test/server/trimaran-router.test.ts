import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import { expect, onTestFinished, test } from 'vitest';
import { trimaranRouter } from '../../src/express.js';
import { Repository } from '../../src/index.js';
import { literal } from '../../src/plugin.js';
import { client } from '../support/client.js';
import { ENDLESS_QUERY, numberedTriples } from '../support/product.js';
import { scratchDirectory } from '../support/scratch.js';

const INSERT = 'INSERT DATA { <urn:a> <urn:p> "é" }';
const FORM = 'application/x-www-form-urlencoded';

async function mount({ at = '/my/rdf', before = [], open = {}, ...options } = {}) {
  const repository = await Repository.open(open);
  const router = trimaranRouter(repository, options);
  const app = express();
  for (const handler of before) app.use(handler);
  app.use(at || '/', router);
  app.all(['/admin/own', '/my/rdf/own'], (_request, response) => void response.send('own'));
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- an error handler has four parameters
  app.use((error, _request, response, _next) => void response.status(418).send(error.message));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(async () => {
    await router.close();
    server.close();
    await repository.close();
  });
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { ...client(origin + at), app: client(origin), repository, router };
}

test('every address in an answer has the path at which it is mounted', async () => {
  const rdf = await mount();
  const added = await rdf.post('/store', 'text/turtle', '<urn:a> <urn:p> 1 .');
  expect(added.headers.location).toMatch(`${rdf.url}/store/`);
  expect((await rdf.send('/sparql')).text).toContain(`<${rdf.url}/sparql>`);
  expect((await rdf.send('/admin/openapi.json')).json().servers).toEqual([{ url: rdf.url }]);
  const job = await rdf.send('/admin/reindex', { method: 'POST', headers: { prefer: 'respond-async' } });
  expect((await rdf.app.send(job.headers.location)).json().kind).toBe('reindex');
  expect((await rdf.send('/')).text).toContain('<title>Trimaran');
  expect((await rdf.send('/workbench/main.js')).status).toBe(200);
});

test("the app's other routes get neither its guards nor its headers, even at the root", async () => {
  const { app } = await mount({ at: '', token: 'secret', private: true, workbench: false });
  const own = await app.send('/admin/own', { method: 'POST', headers: { host: 'shop.example' } });
  expect(own.text).toBe('own');
  expect(own.headers).not.toHaveProperty('x-request-id');
  expect((await app.send('/')).text).toContain('Cannot GET /');
  expect((await app.send('/admin/status')).status).toBe(401);
  expect(
    Object.keys((await app.send('/admin/openapi.json', { headers: { authorization: 'Bearer secret' } })).json().paths),
  ).toEqual(expect.not.arrayContaining(['/repositories']));
});

test("its errors are its own to answer, and the app's are the app's", async () => {
  const authenticate = ({ headers }) => (headers['x-fail'] ? Promise.reject(new Error('no session')) : 'read');
  const rdf = await mount({ authenticate });
  expect((await rdf.query('SELEC')).json().status).toBe(400);
  expect(await rdf.query('ASK {}', { 'x-fail': '1' })).toMatchObject({ status: 418, text: 'no session' });
});

test('by default anyone reads, and only a local request writes', async () => {
  const rdf = await mount();
  const proxied = { 'x-forwarded-for': '192.0.2.1' };
  expect((await rdf.query('ASK {}', proxied)).status).toBe(200);
  expect((await rdf.update(INSERT, proxied)).status).toBe(403);
  expect((await rdf.query('ASK {}', { host: 'other.example' })).status).toBe(403);
  expect((await rdf.update(INSERT)).status).toBe(204);
});

test.each([
  { role: undefined, expected: [403, 403, 403] },
  { role: 'read', expected: [200, 403, 403] },
  { role: 'write', expected: [200, 204, 403] },
  { role: 'admin', expected: [200, 204, 200] },
  { role: 'admin', headers: { origin: 'https://other.example' }, expected: [200, 403, 200] },
  { role: true, expected: [418, 418, 418] },
])("the app's own authentication gives the role $role, with $headers", async ({ role, headers, expected }) => {
  const rdf = await mount({ authenticate: async () => role });
  const answers = [rdf.query('ASK {}', headers), rdf.update(INSERT, headers), rdf.send('/admin/status', { headers })];
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual(expected);
});

test('a body that a parser has read is used, unless its meaning is lost', async () => {
  const before = [
    express.json({ type: ['json', '+json'] }),
    express.urlencoded(),
    express.text(),
    express.raw({ type: '*/*' }),
  ];
  const rdf = await mount({ before, onFault() {} });
  expect((await rdf.post('/sparql', FORM, new URLSearchParams({ update: INSERT }).toString())).status).toBe(204);
  await rdf.post('/store?default', 'text/turtle', '<urn:a> <urn:p> "turtle" .');
  await rdf.post('/store?default', 'application/ld+json', '{"@id": "urn:a", "urn:p": "json"}');
  const objects = await rdf.select('SELECT ?o { ?s ?p ?o }');
  expect(objects.map(({ o }) => o).sort()).toEqual(['json', 'turtle', 'é']);

  const lost = await rdf.send('/admin/model', {
    method: 'PUT',
    headers: { 'content-type': FORM },
    body: '<a> <b> 1 .',
  });
  expect(lost.json().detail).toContain('before the body parser');
});

test('plug-ins may be closures, and their parsers take uploads', async () => {
  let calls = 0;
  const plugin = {
    name: 'own',
    functions: { 'urn:count': () => literal(String(++calls)) },
    parsers: [{ name: 'nothing', mediaTypes: ['text/x-nothing'], extensions: [], parse: () => [] }],
  };
  const rdf = await mount({ open: { plugins: [plugin] } });
  expect(await rdf.select('SELECT (<urn:count>() AS ?n) {}')).toEqual([{ n: '1' }]);
  expect(calls).toBe(1);
  expect((await rdf.post('/store?default', 'text/x-nothing', 'anything')).json()).toMatchObject({ read: 0 });
});

test('a model that is sent is saved in the location', async () => {
  const location = scratchDirectory();
  const rdf = await mount({ open: { location } });
  const body = `${(await rdf.send('/admin/model')).text}\n# mine\n`;
  await rdf.send('/admin/model', { method: 'PUT', body });
  expect(readFileSync(join(location, 'repo_model.ttl'), 'utf8')).toBe(body);
});

test('closing it ends a running query', async () => {
  const rdf = await mount();
  await rdf.repository.load({ content: numberedTriples(1000) });
  const endless = rdf.query(ENDLESS_QUERY);
  await expect.poll(async () => (await rdf.send('/admin/queries')).json(), { timeout: 20_000 }).toHaveLength(1);
  await rdf.router.close();
  expect((await endless).json()).toMatchObject({ status: 503, detail: 'the app is closing' });
});

test('examples/express-app.js serves its own route beside the repository', async () => {
  const child = spawn(process.execPath, ['examples/express-app.js'], {
    env: { ...process.env, PORT: '0', EDITOR_KEY: 'key' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill());
  const [origin] = /http:[^;]+/.exec(String(await once(child.stdout, 'data')));
  const insert = 'INSERT DATA { <urn:book:persuasion> rdfs:label "Persuasion" }';
  expect((await client(`${origin}/rdf`).update(insert)).status).toBe(403);
  await client(`${origin}/rdf`).update(insert, { 'x-api-key': 'key' });
  expect((await client(origin).send('/books')).json()).toEqual(['Emma', 'Persuasion']);
});
