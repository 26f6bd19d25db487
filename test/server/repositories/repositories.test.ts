/** One server for all tests, with room for two open repositories besides the default one. */
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { client } from '../../support/client.js';
import { ENDLESS_QUERY, numberedTriples } from '../../support/product.js';
import { serve } from '../../support/server.js';

const MODEL = readFileSync('examples/model.ttl', 'utf8');
const PUBLIC = 'https://data.example/rdf';
const PATIENT = { timeout: 20_000 };

const location = mkdtempSync(join(tmpdir(), 'trimaran-repositories-'));
let server;

beforeAll(async () => {
  server = await serve(['--location', location, '--limit', 'openRepositories=2', '--public-url', PUBLIC]);
}, 60_000);

afterAll(async () => {
  expect(await server.stop()).toBe(0);
  rmSync(location, { recursive: true });
  expect(server.output()).not.toContain('"fault"');
});

const at = (name) => client(`${server.url}/repositories/${name}`);
const manage = (method, path, body) => server.send(`/repositories/${path}`, { method, body });
const list = async () => (await server.send('/repositories')).json();
const isOpen = async (name) => (await list()).find((entry) => entry.name === name)?.isOpen;
const objectsIn = async (repository) => (await repository.select('SELECT ?o { ?s ?p ?o }')).map(({ o }) => o);
const indexesOf = async (repository) => (await repository.send('/indexes')).json();

async function create(name, model) {
  expect((await manage('PUT', name, model)).status).toBe(201);
  return at(name);
}

/** In a list, so that it is not awaited. */
async function startEndlessQuery(repository) {
  await repository.post('/store?default', 'application/n-triples', numberedTriples(1000));
  const answer = repository.query(ENDLESS_QUERY);
  await expect.poll(async () => (await repository.send('/admin/queries')).json(), PATIENT).toHaveLength(1);
  return [answer];
}

test('each has its own data and model, and "default" names the plain routes', async () => {
  const books = await create('books', MODEL);
  await books.update('INSERT DATA { <urn:a> <urn:p> "book" }');
  await server.update('INSERT DATA { <urn:a> <urn:p> "plain" }');
  expect(await Promise.all([books, server, at('default')].map(objectsIn))).toEqual([['book'], ['plain'], ['plain']]);
  expect([(await indexesOf(books)).length, (await indexesOf(server)).length]).toEqual([3, 2]);
  expect(readFileSync(join(location, 'repositories/books/repo_model.ttl'), 'utf8')).toBe(MODEL);
  expect((await books.send('/api/endpoint/sparql?query=SELEC')).json().path).toMatch('/repositories/books/api');
  expect((await books.send('/?cmd=stats')).status).toBe(200);
  expect((await books.send('/')).text).toContain('<title>Trimaran');
  expect((await books.send('/workbench/main.js')).status).toBe(200);
});

test('every address in an answer is below the public URL and the name', async () => {
  expect((await manage('PUT', 'maps')).headers.location).toBe('/rdf/repositories/maps/');
  const [maps, root] = [at('maps'), `${PUBLIC}/repositories/maps`];
  expect((await maps.post('/store', 'text/turtle', '<urn:a> <urn:p> 1 .')).headers.location).toMatch(`${root}/store/`);
  for (const path of ['/sparql', '/.well-known/void']) expect((await maps.send(path)).text).toContain(`${root}/sparql`);
  expect((await maps.send('/admin/openapi.json')).json().servers).toEqual([{ url: root }]);
  expect((await maps.send('/nothing')).json().detail).toContain('queries go to /rdf/repositories/maps/sparql');
  const job = await maps.send('/admin/reindex', { method: 'POST', headers: { prefer: 'respond-async' } });
  expect(job.headers.location).toBe(`/rdf/repositories/maps/admin/jobs/${job.json().id}`);
  expect((await server.send('/admin/jobs')).json()).toEqual([]);
});

test.each([
  ['PUT', 'Upper', undefined, 400, 'cannot name a repository'],
  ['PUT', '..%2Fout', undefined, 400, 'cannot name a repository'],
  ['PUT', 'default', undefined, 409, 'already'],
  ['PUT', 'broken', '\nnot turtle', 400, 'line 2'],
  ['DELETE', 'default', undefined, 400, 'cannot be removed'],
  ['DELETE', 'absent', undefined, 404, 'no repository named "absent"'],
  ['POST', 'absent/close', undefined, 404, 'no repository named "absent"'],
  ['GET', 'absent/sparql?query=ASK{}', undefined, 404, 'no repository named "absent"'],
  ['GET', '%E0/sparql?query=ASK{}', undefined, 404, 'no repository named'],
])('%s %s is refused and leaves nothing', async (method, path, body, status, detail) => {
  const files = () => readdirSync(location, { recursive: true }).sort();
  const before = files();
  expect((await manage(method, path, body)).json()).toMatchObject({ status, detail: expect.stringContaining(detail) });
  expect(files()).toEqual(before);
});

test('of two that create one name, one succeeds', async () => {
  const answers = await Promise.all([manage('PUT', 'twice'), manage('PUT', 'twice')]);
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 409]);
});

test('running work shows only in its own repository, and closing ends it', async () => {
  const busy = await create('busy');
  const [endless] = await startEndlessQuery(busy);
  expect((await server.send('/admin/status')).json().queries).toEqual([]);
  expect((await server.send('/metrics')).text).toContain('trimaran_queue_length{queue="queries"} 0');
  const metrics = (await busy.send('/metrics')).text;
  expect(metrics).toContain('trimaran_queue_length{queue="queries"} 1');
  expect(metrics).not.toContain('process_');
  expect((await server.send('/metrics', { headers: { forwarded: 'for=x' } })).text).not.toContain('process_');

  expect((await manage('POST', 'busy/close')).status).toBe(204);
  expect((await endless).json()).toMatchObject({ status: 503, detail: 'the repository is being closed' });
  expect(await isOpen('busy')).toBe(false);
  expect(await objectsIn(busy)).toHaveLength(1000);
  expect(await isOpen('busy')).toBe(true);
});

test('dropping ends running work, and one of the same name starts empty', async () => {
  const [endless] = await startEndlessQuery(await create('gone'));
  await at('gone').send('/admin/reindex', { method: 'POST' });
  expect((await manage('DELETE', 'gone')).status).toBe(204);
  expect((await endless).status).toBe(503);
  expect(existsSync(join(location, 'repositories/gone'))).toBe(false);
  expect((await (await create('gone')).send('/admin/status')).json()).toMatchObject({ quads: 0, jobs: [] });
});

test('more repositories than may be open are all written at once, and a busy one stays open', async () => {
  const [endless] = await startEndlessQuery(await create('kept'));
  const names = ['r1', 'r2', 'r3', 'r4'];
  for (const name of names) await create(name);
  await Promise.all(names.map((name) => at(name).update(`INSERT DATA { <urn:a> <urn:p> "${name}" }`)));
  expect((await Promise.all(names.map((name) => objectsIn(at(name))))).flat()).toEqual(names);
  expect((await list()).filter((entry) => entry.isOpen)).toHaveLength(3);
  expect((await at('kept').send('/admin/queries')).json()).toHaveLength(1);
  await manage('POST', 'kept/close');
  await endless;
});

test('a saved model file is followed, and a bad one keeps nobody out', async () => {
  const live = await create('live');
  const file = join(location, 'repositories/live/repo_model.ttl');
  writeFileSync(file, 'not turtle');
  await expect.poll(async () => (await live.send('/admin/status')).json().model.error, PATIENT).toContain(file);
  writeFileSync(file, MODEL);
  await expect.poll(() => indexesOf(live), PATIENT).toHaveLength(3);
});

test('what a crash has left of a creation or a drop is no repository, and is cleared away', async () => {
  const folder = join(location, 'repositories');
  for (const leftover of ['.dropped-1', '.unfinished-1']) {
    mkdirSync(join(folder, leftover), { recursive: true });
    writeFileSync(join(folder, leftover, 'store.mdb'), '');
  }
  expect((await list()).filter(({ name }) => name.includes('-1'))).toEqual([]);
  await create('later');
  expect(existsSync(join(folder, '.dropped-1'))).toBe(false);
});

test('another process may write to a closed one, but cannot remove an open one', async () => {
  await objectsIn(await create('shared'));
  const removing = await cli(['repository', 'remove', 'shared', '--location', location, '--yes']);
  expect(removing.stderr).toContain('is open for writing by');
  await manage('POST', 'shared/close');
  await cli(['update', '--location', location, '--repository', 'shared', 'INSERT DATA { <urn:a> <urn:p> "cli" }']);
  expect(await objectsIn(at('shared'))).toEqual(['cli']);
});
