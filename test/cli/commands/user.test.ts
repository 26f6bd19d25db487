import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ADMIN, administered } from '../../server/access/users/support.js';
import { cli } from '../../support/cli.js';
import { scratchDirectory } from '../../support/scratch.js';
import { serveForTest } from '../support.js';

async function run(...args) {
  const { status, stdout, stderr } = await cli(args);
  expect(status, stderr).toBe(0);
  return stdout.trim();
}

async function start(location, flags = [], adminToken = undefined) {
  const server = await serveForTest(['--location', location, ...flags]);
  return administered(server, adminToken);
}

test('users made in a location are served, and managed through a private server', async () => {
  const location = scratchDirectory();
  await run('user', 'create', 'ann', '--location', location);
  const token = await run('user', 'token', 'ann', '--location', location, '--expires-in', '1d', '--label', 'laptop');
  expect(await run('user', 'list', '--location', location)).toMatch(/^ann\n {2}token \w+ \(laptop\)/);
  const server = await start(location, ['--private', '--token', ADMIN], ADMIN);
  const remotely = (...args) => run('user', ...args, '--endpoint', `${server.url}/sparql`, '--token', ADMIN);
  expect(await server.tryAll(token, 'ann')).toEqual([200, 204, 200]);
  expect(await server.tryAll(token, 'default')).toEqual([403, 403, 403]);
  expect(await server.tryAll(undefined, 'ann')).toEqual([401, 401, 401]);
  expect(await server.tryAll(undefined, 'nobody')).toEqual([401, 401, 401]);
  expect((await server.as(token, 'GET', '/repositories')).json()).toMatchObject([{ name: 'ann' }]);

  await remotely('grant', 'ann', 'write', 'default');
  expect(await server.tryAll(token, 'default')).toEqual([200, 204, 403]);
  const listed = await remotely('list');
  const [, id] = /^ann\n {2}may write default\n {2}token (\w+) \(laptop\), expires 2\S+$/.exec(listed);
  await remotely('revoke', 'ann', id);
  expect(await server.tryAll(token, 'ann')).toEqual([401, 401, 401]);

  const astray = await cli(['user', 'revoke', 'ann', '..', '--endpoint', server.url, '--token', ADMIN]);
  expect(astray.stderr).toContain('not the id of a token');
  await remotely('remove', 'ann');
  expect(await server.admin('GET', '/admin/users')).toEqual([]);
});

test('without an admin token, a backup brings its users, and an older one opens nothing', async () => {
  const [location, backup] = [scratchDirectory(), join(scratchDirectory(), 'backup')];
  const first = await start(location);
  const ann = await first.addUser('ann');
  await run('backup', '--endpoint', first.url, '--output', backup);
  expect((await first.send('/admin/users/ben', { method: 'PUT' })).headers['trimaran-warning']).toContain('--token');
  const { token: ben } = await first.admin('POST', '/admin/users/ben/tokens');
  await first.stop();

  await run('restore', '--location', location, '--replace', backup);
  const server = await start(location);
  expect(await server.tryAll(ann, 'ann')).toEqual([200, 204, 200]);
  // A local request is the admin's, but not if it has a user's token, even a wrong one.
  expect(await server.tryAll(undefined, 'ben')).toEqual([200, 204, 200]);
  expect(await server.tryAll(ann, 'ben')).toEqual([404, 404, 404]);
  expect(await server.tryAll(ann, 'default')).toEqual([200, 403, 403]);
  expect(await server.tryAll(ben, 'ben')).toEqual([401, 401, 401]);
  const proxied = { headers: { 'x-forwarded-for': '192.0.2.1' } };
  expect((await server.send('/repositories/ben/store', proxied)).status).toBe(404);
  expect((await server.send('/repositories/ann/access', proxied)).json()).toMatchObject({ takesTokens: true });
});

test('a whole server is backed up and restored, and what was private stays so', async () => {
  const [copy, backups] = [scratchDirectory(), scratchDirectory()];
  const folder = join(backups, 'monday');
  const first = await start(scratchDirectory(), ['--token', ADMIN], ADMIN);
  const ann = await first.addUser('ann');
  await first.admin('DELETE', '/repositories/ann');
  for (const name of ['ann', 'books']) await first.admin('PUT', `/repositories/${name}`);
  await first.as(ann, 'PUT', '/repositories/ann/files?iri=urn:diary', 'dear diary');

  const backUpAs = (token) => cli(['backup', '--endpoint', first.url, '--token', token, '--all', '--output', folder]);
  expect((await backUpAs(ann)).stderr).toContain('admin');
  expect(readdirSync(backups)).toEqual([]);
  expect((await backUpAs(ADMIN)).status).toBe(0);
  expect(readdirSync(folder)).toEqual(['ann.backup', 'books.backup', 'default.backup']);
  expect((await backUpAs(ADMIN)).stderr).toContain('exists already');

  await run('restore', '--location', copy, folder);
  const anns = join(folder, 'ann.backup');
  await run('restore', '--location', copy, '--repository', 'nobodys', anns);
  expect((await cli(['restore', '--location', scratchDirectory(), anns])).stderr).toContain('--private');

  const server = await start(copy, ['--token', ADMIN], ADMIN);
  expect((await server.as(ann, 'GET', '/repositories/ann/files?iri=urn:diary')).text).toBe('dear diary');
  const namesFor = async (token) => (await server.as(token, 'GET', '/repositories')).json().map(({ name }) => name);
  expect(await namesFor(undefined)).toEqual(['default', 'books']);
  expect(await namesFor(ADMIN)).toEqual(['default', 'ann', 'books', 'nobodys']);
});

test("on a private server, a user's console starts in their own repository", async () => {
  const server = await start(scratchDirectory(), ['--token', ADMIN, '--private'], ADMIN);
  const ann = await server.addUser('ann');
  await server.updateAs(ann, 'ann', 'INSERT DATA { <urn:a> <urn:p> 1 }');
  const { stdout, stderr } = await cli(['console', '--endpoint', server.url, '--token', ann], {
    input: 'ASK { ?s ?p 1 }',
  });
  expect(stdout, stderr).toBe('true\n');
});
