/** Commands on a location that a server in another process holds. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { cli } from '../support/cli.js';
import { numberedTriples } from '../support/product.js';
import { serveProcess } from '../support/server.js';

const cwd = mkdtempSync(join(tmpdir(), 'trimaran-test-'));
const beside = (args, input = '') => cli([...args, '--location', 'store'], { cwd, input });
const remote = (args) => cli([...args, '--endpoint', `${server.url}/sparql`], { cwd });
let server;

beforeAll(async () => {
  server = await serveProcess(['--location', 'store'], { cwd });
  await server.post('/store?default', 'application/n-triples', numberedTriples(8000));
  return async () => {
    await server.stop();
    rmSync(cwd, { recursive: true });
  };
});

test.each([
  [['query', '--format', 'csv', 'SELECT ?o { <urn:s7> ?p ?o }'], /^o\r\n7\r\n$/],
  [['void'], /void:property <urn:number>/],
  [['user', 'list', '--format', 'json'], /^\[\]\n$/],
])('%j reads', async (args, output) => {
  expect(await beside(args)).toMatchObject({ status: 0, stdout: expect.stringMatching(output) });
});

test.each([
  [['update', 'CLEAR ALL'], /is open for writing by process \d+/],
  [['compact'], /Stop that server/],
])('%j is told who holds the store', async (args, message) => {
  expect(await beside(args)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

test('the console reads, and says why it cannot write', async () => {
  const { status, stdout, stderr } = await beside(['console'], 'ASK { ?s ?p "1" };\nCLEAR ALL;');
  expect({ status, stdout }).toEqual({ status: 1, stdout: 'true\n' });
  expect(stderr).toMatch(/stdin:2: store is open for writing by process \d+.*send the write to its endpoint/);
});

test('the store is backed up and verified, over HTTP and beside the server', async () => {
  expect((await remote(['backup', '--output', 'remote.backup.gz'])).status).toBe(0);
  expect((await remote(['verify'])).stdout).toMatch(/^ok: 8,000 statements/);
  expect((await beside(['backup', '--output', 'local.backup'])).status).toBe(0);
  expect((await server.send('/admin/backup', { headers: { 'x-forwarded-for': '192.0.2.1' } })).status).toBe(403);

  expect((await remote(['backup', 'one', '--output', 'other'])).stderr).toContain('not both');

  const restore = (location, file, input) => cli(['restore', '--location', location, file], { cwd, input });
  expect((await restore('a', 'remote.backup.gz')).stdout).toMatch(/^restored 8,000 statements/);
  expect((await restore('b', '-', readFileSync(join(cwd, 'local.backup')))).status).toBe(0);
  expect(await restore('b', 'local.backup')).toMatchObject({ status: 1, stderr: expect.stringContaining('--replace') });
});
