import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { writeFile } from '../../support/product.js';
import { serveProcess } from '../../support/server.js';

/** `hold` keeps its thread, without a pause, until the file `release` appears. */
const PLUGIN = `
import { existsSync, writeFileSync } from 'node:fs';
function hold(term) {
  writeFileSync('held', '');
  while (!existsSync('release')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  return term;
}
export default { name: 'trouble', functions: { 'urn:hold': hold, 'urn:exit': () => process.exit(3) } };`;

const cwd = mkdtempSync(join(tmpdir(), 'trimaran-test-'));
const release = () => writeFile(cwd, 'release', '');
let server;

beforeAll(async () => {
  server = await serveProcess(['--plugin', writeFile(cwd, 'trouble.mjs', PLUGIN)], { cwd });
  return async () => {
    await server.stop();
    rmSync(cwd, { recursive: true });
  };
});

test('a query that never pauses holds up no other query, no write and no probe', async () => {
  onTestFinished(release);
  const held = server.select('SELECT (<urn:hold>(1) AS ?x) {}');
  await vi.waitFor(() => expect(existsSync(join(cwd, 'held'))).toBe(true), 20_000);
  await sleep(60); // by when the pool has noticed

  expect((await server.update('INSERT DATA { <urn:a> <urn:p> 1 }')).status).toBe(204);
  const answers = await Promise.all(Array.from({ length: 40 }, () => server.select('SELECT ?o { ?s ?p ?o }')));
  expect(answers).toEqual(Array(40).fill([{ o: '1' }]));
  expect((await server.send('/health')).status).toBe(200);
  release();
  expect(await held).toEqual([{ x: '1' }]);
});

test('threads that die are logged, counted and replaced', async () => {
  const deadly = '{ BIND(<urn:exit>(1) AS ?x) }';
  const died = { status: 500, detail: 'a worker thread has died: it exited with the code 3' };
  expect((await server.query(`SELECT * ${deadly}`)).json()).toMatchObject(died);
  expect((await server.update(`INSERT { <urn:a> <urn:q> ?x } WHERE ${deadly}`)).json()).toMatchObject(died);

  expect((await server.update('INSERT DATA { <urn:a> <urn:q> 2 }')).status).toBe(204);
  expect(await server.select('SELECT ?o { ?s <urn:q> ?o }')).toEqual([{ o: '2' }]);
  expect((await server.send('/metrics')).text).toContain('\ntrimaran_thread_deaths_total 2\n');
  expect(await server.stop()).toBe(0);
  const lines = server.output().match(/^\{.*/gm);
  expect(lines.filter((line) => JSON.parse(line).event === 'thread-died')).toHaveLength(2);
});
