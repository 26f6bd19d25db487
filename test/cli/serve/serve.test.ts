import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test, vi } from 'vitest';
import { DEFAULT_MODEL } from '../../../src/model/default-model.js';
import { cli } from '../../support/cli.js';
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

test('commands work through a running server', async () => {
  const cwd = scratchDirectory();
  const env = { TRIMARAN_TOKEN: 'secret' };
  const server = await serveForTest([], { cwd, env });
  expect(existsSync(join(cwd, 'data', 'repo_model.ttl'))).toBe(true);
  await vi.waitFor(() => expect(server.output()).toContain('data had no store'));
  const remote = ['--endpoint', `${server.url}/sparql`];
  const insert = 'INSERT DATA { GRAPH <urn:g> { <urn:a> <urn:p> "é" } }';
  const select = ['--format', 'csv', 'SELECT ?o { GRAPH ?g { ?s ?p ?o } }'];

  expect(await cli(['update', ...remote, insert])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/401.*--token/),
  });
  expect((await cli(['update', ...remote, insert], { env })).status).toBe(0);
  expect((await cli(['reindex', ...remote], { env })).stdout).toMatch(/^rebuilt 1 index /);
  expect((await cli(['query', ...remote, ...select])).stdout).toBe('o\r\né\r\n');
  expect((await cli(['query', ...remote, 'ASK { ?s ?p ?o }'])).stderr).toMatch(/^warning: .*named graphs/);
  expect((await cli(['query', ...remote, 'ASK { ?s }'])).stderr).toMatch(/^query:1:10: /);
});

test("the model's port is used, and a busy one is a clear error", async () => {
  const { port } = new URL((await serveForTest(['--location', scratchDirectory()])).url);
  const location = scratchDirectory();
  writeFile(location, 'repo_model.ttl', `${DEFAULT_MODEL} mdlc:main mdlc:serverPort ${port} .`);
  await expect(serveForTest(['--location', location], { anyPort: false })).rejects.toThrow(
    `cannot listen on 127.0.0.1:${port}: the port is already in use; choose another with --port`,
  );
});
