/** Visits every route that express knows, so a new one is checked without being named here. */
import { expect, test, vi } from 'vitest';
import { registeredRoutes } from '../registered-routes.js';
import { startTestServer } from '../support.js';

const credentials = ['read', 'write', 'admin'].map((role) => ({ role, token: `${role}-secret` }));
const bearing = (role) => ({ authorization: `Bearer ${role}-secret` });
const ALL = ['open', 'read', 'write', 'admin', 'admin change'];

/** The routes that need other rights than their method and path suggest. */
const EXCEPTIONS = {
  'GET /': 'open',
  'GET /health': 'open',
  'GET /access': 'open',
  'POST /': 'read',
  'POST /sparql': 'read',
  ...forEachMethod('/api/endpoint/sparql', 'read'),
  ...forEachMethod('/api/endpoint/update', 'write'),
  ...forEachMethod('/api/endpoint/format', 'read'),
  ...forEachMethod('/api/endpoint/merge', 'write'),
  ...forEachMethod('/api/endpoint/reindex', 'admin change'),
  ...forEachMethod('/api/endpoint/dump', 'admin change'),
  'POST /api/endpoint/setprefixes': 'admin change',
  'PUT /repositories/some-id': 'admin change',
  'DELETE /repositories/some-id': 'admin change',
  'POST /repositories/some-id/close': 'admin',
  'POST /admin/prefixes': 'write',
  'POST /admin/model/graph': 'admin',
  'POST /admin/model/trace': 'admin',
  'POST /admin/verify': 'admin',
  'DELETE /admin/jobs/some-id': 'admin',
  'DELETE /admin/queries/some-id': 'admin',
};

function forEachMethod(path, kind) {
  return Object.fromEntries(['GET', 'POST', 'PUT', 'PATCH', 'DELETE'].map((method) => [`${method} ${path}`, kind]));
}

function kindOf({ method, path }) {
  const isAdmin = path.startsWith('/admin');
  if (method === 'GET') return EXCEPTIONS[`GET ${path}`] ?? (isAdmin ? 'admin' : 'read');
  return EXCEPTIONS[`${method} ${path}`] ?? (isAdmin ? 'admin change' : 'write');
}

const UP_TO_READ = ALL.slice(0, 2);
const closed = { credentials, private: true };
const proxied = { 'x-forwarded-for': '192.0.2.1' };

test.each([
  { name: 'a local request', admitted: ALL },
  { name: 'a request through a proxy', headers: proxied, admitted: UP_TO_READ, refusal: 403 },
  { name: "another origin's page", headers: { origin: 'https://app.example' }, admitted: UP_TO_READ, refusal: 403 },
  { name: 'a foreign Host', headers: { host: 'other.example' }, admitted: [], refusal: 403 },
  { name: 'a local request without the token', options: { token: 'secret' }, admitted: UP_TO_READ, refusal: 401 },
  { name: 'a stranger, if private', options: { private: true }, headers: proxied, admitted: ['open'], refusal: 403 },
  { name: 'no token, if private', options: closed, admitted: ['open'], refusal: 401 },
  { name: 'a reader', options: closed, headers: bearing('read'), admitted: UP_TO_READ, refusal: 403 },
  { name: 'a writer', options: closed, headers: bearing('write'), admitted: ALL.slice(0, 3), refusal: 403 },
  { name: 'an admin', options: closed, headers: bearing('admin'), admitted: ALL },
  {
    name: 'an admin, if read-only',
    options: { ...closed, readOnly: true },
    headers: bearing('admin'),
    admitted: [...UP_TO_READ, 'admin'],
    refusal: 403,
  },
])('$name is admitted to $admitted and nothing else', async ({ options, headers, admitted, refusal }) => {
  const routes = await registeredRoutes();
  expect(new Set(routes.map(kindOf))).toEqual(new Set(ALL));
  const server = await startTestServer(options);
  const [found, expected] = [{}, {}];
  const visit = async (method, path, kind) => {
    const { status } = await server.send(path, { method, headers });
    found[`${method} ${path}`] = [401, 403].includes(status) ? status : 'admitted';
    expected[`${method} ${path}`] = admitted.includes(kind) ? 'admitted' : refusal;
  };

  for (const { method, path } of routes) {
    const kind = kindOf({ method, path });
    await visit(method, path, kind);
    if (method === 'GET') await visit('HEAD', path, kind);
    if (path.startsWith('/admin')) await visit(method, `${path.toUpperCase()}/`, kind);
  }
  for (const path of ['/', '/sparql', '/api/endpoint/sparql']) await visit('POST', `${path}?update=CLEAR+ALL`, 'write');
  await visit('GET', '/?query=ASK{}', 'read');
  expect(found).toEqual(expected);
  expect(await server.quads()).toBe(admitted.includes('write') ? 0 : 1000);
});

test('a preflight, which needs no rights, gets nothing from any route', async () => {
  const server = await startTestServer(closed);
  for (const { path } of await registeredRoutes()) {
    const { status, text } = await server.send(`${path}?update=CLEAR+ALL`, { method: 'OPTIONS' });
    expect({ path, status, text }).toEqual({ path, status: 204, text: '' });
  }
  expect(await server.quads()).toBe(1000);
});

test.each([
  { options: {}, rights: { may: { read: true, write: true, admin: true }, takesTokens: false } },
  { options: closed, rights: { may: { read: false, write: false, admin: false }, takesTokens: true } },
  {
    options: { credentials: [{ role: 'write', token: 'write-secret', name: 'importer' }] },
    headers: bearing('write'),
    rights: { name: 'importer', role: 'write', may: { read: true, write: true, admin: false } },
  },
  { options: { readOnly: true }, rights: { may: { read: true, write: false, admin: true }, readOnly: true } },
  { options: closed, headers: bearing('wrong'), rights: { status: 401, detail: 'the token is wrong' } },
])('/access answers $rights', async ({ options, headers, rights }) => {
  const answer = await (await startTestServer(options)).send('/access', { headers });
  expect(answer.json()).toMatchObject(rights);
  expect(answer.text).not.toContain('secret');
});

test('a page that may read can also read why it was refused', async () => {
  const server = await startTestServer({ ...closed, cors: ['https://app.example'] });
  const { status, headers } = await server.query('ASK {}', { origin: 'https://app.example' });
  expect([status, headers['access-control-allow-origin']]).toEqual([401, 'https://app.example']);
});

test("only a user's token is looked up in the store", async () => {
  const lookUp = vi.fn();
  const wrap = (endpoint) => ({
    tokenHolder: (hash) => (lookUp(), endpoint.tokenHolder(hash)),
    accounts: () => (lookUp(), endpoint.accounts()),
  });
  const plain = await startTestServer({ credentials, wrap });
  for (const headers of [{}, bearing('admin'), bearing('wrong')]) await plain.query('ASK {}', headers);
  expect(lookUp).not.toHaveBeenCalled();
  await plain.query('ASK {}', { authorization: 'Bearer trimaran_wrong' });
  expect(lookUp).toHaveBeenCalledOnce();
});
