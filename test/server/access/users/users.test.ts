import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { ADMIN, bearing, TOKEN_FLAGS, useServer, WRITER } from './support.js';

const server = useServer((folder) => [
  ...TOKEN_FLAGS,
  ...['--limit', 'callerEventStreams=2'],
  ...['--import-dir', folder, '--allow-remote', '127.0.0.1', '--log-requests'],
]);

const EVERYTHING = [200, 204, 200];
const WRITES = [200, 204, 403];
const READS = [200, 403, 403];
const HIDDEN = [404, 404, 404];
const WRONG_TOKEN = [401, 401, 401];

test("a private repository is its user's and the admin's, and others follow the rules of the default one", async () => {
  const [ann, ben] = [await server.addUser('ann'), await server.addUser('ben')];
  await server.admin('PUT', '/repositories/common');
  const rightsIn = async (repository) => {
    const callers = Object.entries({ ann, ben, admin: ADMIN, writer: WRITER, anonymous: undefined });
    const tried = callers.map(async ([name, token]) => [name, await server.tryAll(token, repository)]);
    return Object.fromEntries(await Promise.all(tried));
  };
  const shared = { ann: READS, ben: READS, admin: EVERYTHING, writer: WRITES, anonymous: [200, 401, 401] };
  expect(await rightsIn('common')).toEqual(shared);
  expect(await rightsIn('default')).toEqual(shared);
  expect(await rightsIn('ann')).toEqual({
    ann: EVERYTHING,
    ben: HIDDEN,
    admin: EVERYTHING,
    writer: HIDDEN,
    anonymous: HIDDEN,
  });
});

test('a grant, its change and its withdrawal hold from the next request, and /access and the list follow', async () => {
  await server.addUser('cat');
  const dan = await server.addUser('dan');
  const seen = async () => ({
    statuses: await server.tryAll(dan, 'cat'),
    role: (await server.as(dan, 'GET', '/repositories/cat/access')).json().role,
    isListed: (await server.as(dan, 'GET', '/repositories')).text.includes('"cat"'),
  });
  await server.grant('dan', 'write', 'cat');
  expect(await seen()).toEqual({ statuses: WRITES, role: 'write', isListed: true });
  await server.grant('dan', 'read', 'cat');
  expect(await seen()).toEqual({ statuses: READS, role: 'read', isListed: true });
  await server.admin('DELETE', '/admin/users/dan/grants/cat');
  expect(await seen()).toEqual({ statuses: HIDDEN, role: undefined, isListed: false });

  const rightsAt = async (path) => (await server.as(dan, 'GET', path)).json();
  expect(await rightsAt('/repositories/dan/access')).toMatchObject({ name: 'dan', may: { admin: true } });
  expect(await rightsAt('/access')).toMatchObject({ isUser: true, may: { read: true, write: false, admin: false } });
});

test('a token ends when it is revoked or expires, and the others stay', async () => {
  const lasting = await server.addUser('eve');
  const revoked = await server.admin('POST', '/admin/users/eve/tokens', { expiresIn: '30d', label: 'laptop' });
  const brief = await server.admin('POST', '/admin/users/eve/tokens', { expiresIn: '20ms' });
  expect(Date.parse(revoked.expiresAt) - Date.parse(revoked.createdAt)).toBe(30 * 24 * 3_600_000);
  expect(await server.tryAll(revoked.token, 'eve')).toEqual(EVERYTHING);
  await server.admin('DELETE', `/admin/users/eve/tokens/${revoked.id}`);
  expect(await server.tryAll(revoked.token, 'eve')).toEqual(WRONG_TOKEN);
  await sleep(25);
  expect(await server.tryAll(brief.token, 'eve')).toEqual(WRONG_TOKEN);
  expect(await server.tryAll(lasting, 'eve')).toEqual(EVERYTHING);
});

test.each([
  { name: 'its token is revoked', path: ({ tokens }) => `tokens/${tokens[0].id}` },
  { name: 'its grant is withdrawn', path: ({ grants }) => `grants/${grants[0].repository}` },
])('an event stream ends without another event once $name', async ({ name, path }) => {
  const [owner, guest] = ['owner', 'guest'].map((part) => `${part}-${name.split(' ')[1]}`);
  const [ownerToken, guestToken] = [await server.addUser(owner), await server.addUser(guest)];
  await server.grant(guest, 'read', owner);
  const request = server.start(`/repositories/${owner}/events`, { headers: bearing(guestToken) });
  const [stream] = await once(request.end(), 'response');
  let received = '';
  stream.on('data', (chunk) => (received += chunk));
  const closed = new Promise((resolve) => stream.on('close', resolve));
  await server.updateAs(ownerToken, owner, 'INSERT DATA { <urn:before> <urn:p> 1 }');
  await expect.poll(() => received, { timeout: 10_000 }).toContain('urn:before');

  await server.admin('DELETE', `/admin/users/${guest}/${path(await server.admin('GET', `/admin/users/${guest}`))}`);
  await server.updateAs(ownerToken, owner, 'INSERT DATA { <urn:after> <urn:p> 1 }');
  await closed;
  expect(received).not.toContain('urn:after');
});

test('one user cannot take the event streams of others, even with a second token', async () => {
  const [una, vic] = [await server.addUser('una'), await server.addUser('vic')];
  const { token: second } = await server.admin('POST', '/admin/users/una/tokens');
  const streams = ['/events', '/repositories/una/events'].map((path) => server.start(path, { headers: bearing(una) }));
  await Promise.all(streams.map((stream) => once(stream.end(), 'response')));
  const statusFor = async (token) => (await server.as(token, 'HEAD', '/events')).status;
  expect((await server.as(second, 'GET', '/events')).text).toContain('callerEventStreams');
  expect(await Promise.all([una, vic, WRITER, undefined].map(statusFor))).toEqual([503, 200, 200, 200]);
  for (const stream of streams) stream.destroy();
  await expect.poll(() => statusFor(una)).toBe(200);
});

test('a token is neither stored, listed nor logged, and users are no part of the data', async () => {
  const token = await server.addUser('fay');
  const hash = createHash('sha256').update(token).digest('hex');
  await server.as(token, 'GET', `/repositories/fay/sparql?query=ASK{}&access-token=${token}`);
  await server.as(ADMIN, 'DELETE', `/admin/users/fay/tokens/${token}`);
  await expect.poll(server.output).toContain('DELETE /admin/users/fay/tokens/');
  expect(server.output()).not.toContain(token);

  const backup = await server.admin('GET', '/admin/backup');
  const file = readdirSync(server.location).find((name) => name.endsWith('.mdb'));
  expect(readFileSync(join(server.location, file), 'latin1') + backup).not.toContain(token);
  expect(JSON.stringify(await server.admin('GET', '/admin/users'))).not.toMatch(new RegExp(`${token}|${hash}`));
  for (const path of ['/store', '/.well-known/void', '/admin/status']) {
    expect((await server.as(ADMIN, 'GET', path)).text).not.toMatch(new RegExp(`fay|${hash}`));
  }
  expect((await server.admin('POST', '/admin/verify')).problems).toEqual([]);
});

test("a user's token counts as QLever's parameter too, in the URL or in a form", async () => {
  const token = await server.addUser('gus');
  expect((await server.send(`/repositories/gus/sparql?query=ASK{}&access-token=${token}`)).status).toBe(200);
  const body = `update=CLEAR+ALL&access-token=${token}`;
  const clear = async () => (await server.post('/sparql', 'application/x-www-form-urlencoded', body)).status;
  expect(await clear()).toBe(403);
  await server.grant('gus', 'write', 'default');
  expect(await clear()).toBe(204);
});

test("a dropped repository's grants do not pass to a new one of its name", async () => {
  const token = await server.addUser('hal');
  await server.admin('PUT', '/repositories/drafts');
  await server.grant('hal', 'write', 'drafts');
  expect(await server.tryAll(token, 'drafts')).toEqual(WRITES);
  await server.admin('DELETE', '/repositories/drafts');
  expect((await server.admin('GET', '/admin/users/hal')).grants).toEqual([]);
  await server.admin('PUT', '/repositories/drafts');
  expect(await server.tryAll(token, 'drafts')).toEqual(READS);
});

test("a repository with a user's name is theirs, and stays closed once they are removed", async () => {
  const [ida, joe] = [await server.addUser('ida'), await server.addUser('joe')];
  await server.admin('DELETE', '/repositories/ida');
  await server.admin('PUT', '/repositories/ida');
  expect([await server.tryAll(ida, 'ida'), await server.tryAll(undefined, 'ida')]).toEqual([EVERYTHING, HIDDEN]);

  await server.grant('joe', 'write', 'ida');
  await server.admin('DELETE', '/admin/users/ida');
  await server.admin('POST', '/repositories/ida/close');
  const tried = await Promise.all([ida, joe, WRITER, undefined].map((token) => server.tryAll(token, 'ida')));
  expect(tried).toEqual([WRONG_TOKEN, HIDDEN, HIDDEN, HIDDEN]);
  expect(await server.tryAll(ADMIN, 'ida')).toEqual(EVERYTHING);
  expect((await server.as(ADMIN, 'PUT', '/admin/users/ida')).status).toBe(409);

  await server.admin('DELETE', '/repositories/ida');
  await server.admin('PUT', '/repositories/ida');
  expect(await server.tryAll(joe, 'ida')).toEqual(READS);
});

test('being the admin of a repository leads nowhere else', async () => {
  const [kim, lee] = [await server.addUser('kim'), await server.addUser('lee')];
  await server.updateAs(lee, 'lee', 'INSERT DATA { <urn:a> <urn:p> "hidden" }');
  const load = async (...path) => {
    const file = join(server.folder, ...path);
    writeFileSync(file, '<urn:a> <urn:p> "loaded" .');
    return server.updateAs(kim, 'kim', `LOAD <${pathToFileURL(file)}>`);
  };
  expect((await load('open.ttl')).status).toBe(204);
  expect((await load('store', 'repositories', 'kim', 'own.ttl')).status).toBe(204);
  expect((await load('store', 'repositories', 'lee', 'dump.ttl')).text).toContain('another repository');
  expect((await load('store', 'dump.ttl')).text).toContain('another repository');

  const lees = `${server.url}/repositories/lee`;
  expect((await server.updateAs(kim, 'kim', `LOAD <${lees}/store?default>`)).text).toContain('404');
  expect((await server.queryAs(kim, 'kim', `ASK { SERVICE <${lees}/sparql> { ?s ?p ?o } }`)).text).toContain('404');

  const model = (await server.as(kim, 'GET', '/repositories/kim/admin/model')).text;
  const dumpsOutside = `${model}\nmdlc:main mdlc:dumpLocation "../lee/planted" .`;
  expect((await server.as(kim, 'PUT', '/repositories/kim/admin/model', dumpsOutside)).status).toBe(200);
  expect((await server.as(kim, 'POST', '/repositories/kim/api/endpoint/dump')).text).toContain('must be inside');

  const statuses = {
    'GET /admin/users': 403,
    'PUT /admin/users/kim/grants/lee': 403,
    'GET /repositories/default/admin/users': 403,
    'GET /repositories/kim/admin/users': 404,
    'POST /repositories/kim/admin/users/lee/tokens': 404,
    'GET /repositories/kim/repositories/lee/store': 404,
    'PUT /repositories/another': 403,
    'DELETE /repositories/kim': 403,
  };
  for (const [line, status] of Object.entries(statuses)) {
    expect((await server.as(kim, ...line.split(' '))).status, line).toBe(status);
  }
  expect((await server.as(kim, 'GET', '/repositories/kim/admin/openapi.json')).text).not.toContain('/users');
});

test('bad input is refused, and changes nothing', async () => {
  await server.addUser('max');
  await server.admin('PUT', '/repositories/taken');
  const before = await server.admin('GET', '/admin/users');
  for (const [line, body, status, detail] of [
    ['PUT max', '', 409, 'the user max exists already'],
    ['PUT taken', '', 409, 'there is already a repository named "taken"'],
    ['PUT default', '', 409, 'there is already a repository named "default"'],
    ['PUT Max', '', 400, '"Max" cannot name'],
    ['PUT %2e%2e%2fmax', '', 400, 'cannot name'],
    ['PUT %zz', '', 400, 'malformed %-escape'],
    ['DELETE nobody', '', 404, 'there is no user "nobody"'],
    ['POST nobody/tokens', '', 404, 'there is no user "nobody"'],
    ['POST max/tokens', '{"expires": "1d"}', 400, 'send an object such as {"expiresIn"'],
    ['POST max/tokens?expiresIn=1d', '', 400, 'unknown parameter "expiresIn"'],
    ['POST max/tokens', '{"expiresIn": "soon"}', 400, 'is not a duration'],
    ['POST max/tokens', '{"expiresIn": "0"}', 400, 'a token lasts from'],
    ['POST max/tokens', '{"expiresIn": "999999999999d"}', 400, 'a token lasts from'],
    ['DELETE max/tokens/0', '', 404, 'max has no token with this id'],
    ['PUT max/grants/taken', '{"role": "admin"}', 400, 'must be read or write'],
    ['PUT max/grants/missing', '{"role": "read"}', 404, 'there is no repository named "missing"'],
    ['PUT max/grants/max', '{"role": "read"}', 400, 'needs no grant'],
    ['DELETE max/grants/taken', '', 404, 'max has no grant on "taken"'],
  ]) {
    const [method, path] = line.split(' ');
    const answer = await server.as(ADMIN, method, `/admin/users/${path}`, body || undefined);
    expect(answer.json(), line).toMatchObject({ status, detail: expect.stringContaining(detail) });
  }
  expect(await server.admin('GET', '/admin/users')).toEqual(before);
});

test('examples/users.js runs', async () => {
  const example = fileURLToPath(new URL('../../../../examples/users.js', import.meta.url));
  const env = { ...process.env, TRIMARAN_TOKEN: ADMIN };
  const { stdout } = await promisify(execFile)(process.execPath, [example, server.url], { env });
  expect(stdout).toBe('alice: 200\na stranger: 404\nalice, revoked: 401\n');
});
