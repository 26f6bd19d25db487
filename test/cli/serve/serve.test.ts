import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test, vi } from 'vitest';
import { DEFAULT_MODEL } from '../../../src/model/default-model.js';
import { cli, cliProcess } from '../../support/cli.js';
import { writeFile } from '../../support/product.js';
import { scratchDirectory } from '../../support/scratch.js';
import { serveForTest, serveProcessForTest } from '../support.js';

const hasCurl = await promisify(execFile)('curl', ['--version']).then(Boolean, () => false);

test('the demo prints a search that a shell can run, and leaves nothing behind', async () => {
  const temporary = scratchDirectory();
  const server = await serveProcessForTest(['--demo'], { cwd: temporary, env: { TMPDIR: temporary } });
  const command = /^curl [^]*/m.exec(server.output())[0];
  // Without curl, a function of that name shows what it would have been given.
  const script = hasCurl ? command : `curl() { printf %s "\${5#query=}"; }; ${command}`;
  const { stdout } = await promisify(execFile)('sh', ['-c', script], { env: { PATH: process.env.PATH } });
  expect(hasCurl ? stdout : (await server.query(stdout)).text).toMatch(/country[:/]GN/);

  expect(readdirSync(temporary)).toHaveLength(1);
  expect(await server.stop('SIGINT')).toBe(0);
  expect(readdirSync(temporary)).toEqual([]);
});

test('commands work through a running server, and read beside it', async () => {
  const cwd = scratchDirectory();
  const env = { TRIMARAN_TOKEN: 'secret' };
  const server = await serveForTest([], { cwd, env });
  expect(existsSync(join(cwd, 'data', 'repo_model.ttl'))).toBe(true);
  await vi.waitFor(() => expect(server.output()).toContain('data had no store'));
  const [remote, local] = [
    ['--endpoint', `${server.url}/sparql`],
    ['--location', join(cwd, 'data')],
  ];
  const insert = 'INSERT DATA { GRAPH <urn:g> { <urn:a> <urn:p> "é" } }';
  const select = ['--format', 'csv', 'SELECT ?o { GRAPH ?g { ?s ?p ?o } }'];

  expect(await cli(['update', ...remote, insert])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/401.*--token/),
  });
  expect((await cli(['update', ...remote, insert], { env })).status).toBe(0);
  expect((await cli(['reindex', ...remote], { env })).stdout).toMatch(/^rebuilt 1 index /);
  expect((await cli(['query', ...remote, ...select])).stdout).toBe('o\r\né\r\n');
  expect((await cliProcess(['query', ...local, ...select])).stdout).toBe('o\r\né\r\n');
  expect((await cli(['query', ...remote, 'ASK { ?s ?p ?o }'])).stderr).toMatch(/^warning: .*named graphs/);
  expect((await cli(['query', ...remote, 'ASK { ?s }'])).stderr).toMatch(/^query:1:10: /);
  expect((await cliProcess(['update', ...local, insert])).stderr).toMatch(/is open for writing by process \d+/);
});

test("the model's port is used, and a busy one is a clear error", async () => {
  const { port } = new URL((await serveForTest(['--location', scratchDirectory()])).url);
  const location = scratchDirectory();
  writeFile(location, 'repo_model.ttl', `${DEFAULT_MODEL} mdlc:main mdlc:serverPort ${port} .`);
  expect(await cli(['serve', '--location', location])).toEqual({
    status: 1,
    stdout: '',
    stderr: `cannot listen on 127.0.0.1:${port}: the port is already in use; choose another with --port\n`,
  });
});

test('SIGTERM lets a write in progress finish', async () => {
  const location = scratchDirectory();
  const server = await serveProcessForTest(['--location', location]);
  const upload = server.start('/store', { method: 'POST', headers: { expect: '100-continue' } });
  await once(upload, 'continue');

  const stopped = server.stop();
  await vi.waitFor(() => expect(server.send('/health')).rejects.toThrow(), 5000);
  const [response] = await once(upload.end('<urn:a> <urn:p> <urn:b> .'), 'response');
  expect([response.statusCode, await stopped]).toEqual([200, 0]);
  expect((await cli(['query', '--location', location, 'ASK { <urn:a> ?p ?o }'])).stdout).toBe('true\n');
});
