/** The built server, with its threads. The tests share it, and the last one stops it. */
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { cli } from '../../support/cli.js';
import { numberedTriples, writeFile } from '../../support/product.js';
import { serveProcess } from '../../support/server.js';

const PLUGIN = fileURLToPath(new URL('trouble-plugin.js', import.meta.url));
const PATTERN = '{ ?a ?p ?w . ?b ?p ?x . ?c ?p ?y . ?d ?p ?z BIND(<urn:step>(CONCAT(?w, ?x, ?y, ?z)) AS ?all) }';
const UPDATE = `INSERT DATA { <urn:a> <urn:p> 1 } ; INSERT { ?a <urn:p> ?all } WHERE ${PATTERN}`;

const cwd = mkdtempSync(join(tmpdir(), 'trimaran-test-'));
const stepsFile = writeFile(cwd, 'steps', '');
const steps = () => statSync(stepsFile).size;
const eventually = (check) => vi.waitFor(check, 20_000);
let server;

beforeAll(async () => {
  server = await serveProcess(['--plugin', PLUGIN], { cwd });
  await server.post('/store?default', 'application/n-triples', numberedTriples(300));
  return async () => {
    await server.stop();
    rmSync(cwd, { recursive: true });
  };
});

function begin(path, type, body) {
  const request = server.start(path, { method: 'POST', headers: { 'content-type': type } });
  return request
    .on('response', (response) => response.resume().on('error', () => {}))
    .on('error', () => {})
    .end(body);
}

function untilRunning(count) {
  return eventually(async () => expect((await server.send('/admin/queries')).json()).toHaveLength(count));
}

async function expectNoWorkAndNoChange() {
  await untilRunning(0);
  await eventually(async () => {
    const before = steps();
    await sleep(100);
    expect(steps()).toBe(before);
  });
  // It takes its turn after every earlier write.
  expect((await server.update('DELETE DATA { <urn:absent> <urn:p> 1 }')).status).toBe(204);
  expect(await server.select('SELECT (COUNT(*) AS ?n) { ?s ?p ?o }')).toEqual([{ n: '300' }]);
}

// Each piece of work here would never end by itself.
describe('when its client leaves', () => {
  test.each([
    ['a query that has sent nothing', '/sparql', 'application/sparql-query', `SELECT (MAX(?all) AS ?n) ${PATTERN}`],
    ['a query that is sending', '/sparql', 'application/sparql-query', `SELECT * ${PATTERN}`],
    ['an update', '/sparql', 'application/sparql-update', UPDATE],
    ['an upload', '/store?default', 'text/endless', 'anything'],
  ])('%s stops, and changes nothing', async (_what, path, type, body) => {
    const before = steps();
    const request = begin(path, type, body);
    await eventually(() => expect(steps()).toBeGreaterThan(before + 5000));
    request.destroy();
    await expectNoWorkAndNoChange();
  });

  test('a write that waits for its turn gives up its place at once, and is never made', async () => {
    const running = begin('/sparql', 'application/sparql-update', UPDATE);
    await untilRunning(1);
    const waiting = begin('/sparql', 'application/sparql-update', 'INSERT DATA { <urn:b> <urn:p> 1 }');
    await untilRunning(2);
    waiting.destroy();
    await untilRunning(1).finally(() => running.destroy());
    await expectNoWorkAndNoChange();
  });
});

test('a query that never pauses holds up no other query, no write and no probe', async () => {
  const release = () => writeFile(cwd, 'release', '');
  onTestFinished(release);
  const held = server.select('SELECT (<urn:hold>(1) AS ?x) {}');
  await eventually(() => expect(existsSync(join(cwd, 'held'))).toBe(true));
  await sleep(60); // by when the pool has noticed

  expect((await server.update('INSERT DATA { GRAPH <urn:held> { <urn:a> <urn:p> 1 } }')).status).toBe(204);
  const answers = await Promise.all(
    Array.from({ length: 40 }, () => server.select('SELECT ?o FROM <urn:held> { ?s ?p ?o }')),
  );
  expect(answers).toEqual(Array(40).fill([{ o: '1' }]));
  expect((await server.send('/health')).status).toBe(200);
  release();
  expect(await held).toEqual([{ x: '1' }]);
});

test('threads that die are logged, counted and replaced', async () => {
  const deadly = '{ BIND(<urn:exit>(1) AS ?x) }';
  const died = { status: 500, detail: 'a worker thread has died: it exited with the code 3' };
  expect((await server.query(`SELECT * ${deadly}`)).json()).toMatchObject(died);
  expect((await server.update(`INSERT { <urn:a> <urn:p> ?x } WHERE ${deadly}`)).json()).toMatchObject(died);

  expect((await server.update('INSERT DATA { GRAPH <urn:died> { <urn:a> <urn:p> 2 } }')).status).toBe(204);
  expect(await server.select('SELECT ?o FROM <urn:died> { ?s ?p ?o }')).toEqual([{ o: '2' }]);
  expect((await server.send('/metrics')).text).toContain('\ntrimaran_thread_deaths_total 2\n');
  const events = () =>
    server
      .output()
      .trim()
      .split('\n')
      .filter((line) => !line.startsWith('listening on '))
      .map((line) => JSON.parse(line).event);
  await eventually(() => expect(events().filter((event) => event === 'thread-died')).toHaveLength(2));
});

test('SIGTERM lets a write in progress finish', async () => {
  const upload = server.start('/store', { method: 'POST', headers: { expect: '100-continue' } });
  await once(upload, 'continue');

  const stopped = server.stop();
  await vi.waitFor(() => expect(server.send('/health')).rejects.toThrow(), 5000);
  const [response] = await once(upload.end('<urn:a> <urn:p> <urn:b> .'), 'response');
  expect([response.statusCode, await stopped]).toEqual([200, 0]);
  expect((await cli(['query', '--location', 'data', 'ASK { <urn:a> <urn:p> <urn:b> }'], { cwd })).stdout).toBe(
    'true\n',
  );
});
