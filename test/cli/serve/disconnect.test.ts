/** A client that leaves stops its work in the server's threads. Each piece of work here would never end by itself. */
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test, vi } from 'vitest';
import { numberedTriples, writeFile } from '../../support/product.js';
import { serveProcess } from '../../support/server.js';

/** The file `steps` grows for as long as the function or the parser is at work. */
const PLUGIN = `
import { appendFileSync } from 'node:fs';
const step = (term) => (appendFileSync('steps', '.'), term);
const iri = (value) => ({ termType: 'NamedNode', value });
function* parse() {
  for (let count = 0; ; count++) yield step({ subject: iri('urn:s'), predicate: iri('urn:p'), object: iri('urn:' + count) });
}
const endless = { name: 'endless', mediaTypes: ['text/endless'], extensions: [], parse };
export default { name: 'steps', functions: { 'urn:step': step }, parsers: [endless] };`;

const PATTERN = '{ ?a ?p ?w . ?b ?p ?x . ?c ?p ?y . ?d ?p ?z BIND(<urn:step>(CONCAT(?w, ?x, ?y, ?z)) AS ?all) }';
const UPDATE = `INSERT DATA { <urn:a> <urn:p> 1 } ; INSERT { ?a <urn:p> ?all } WHERE ${PATTERN}`;

const cwd = mkdtempSync(join(tmpdir(), 'trimaran-test-'));
const stepsFile = writeFile(cwd, 'steps', '');
const steps = () => statSync(stepsFile).size;
const eventually = (check) => vi.waitFor(check, 20_000);
let server;

beforeAll(async () => {
  server = await serveProcess(['--plugin', writeFile(cwd, 'steps.mjs', PLUGIN)], { cwd });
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
