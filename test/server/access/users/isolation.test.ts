/** Walks every route that express knows, so a new one is checked without being named here. */
import { once } from 'node:events';
import { Agent, request as httpRequest } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { HUGE_QUERY, numberedTriples } from '../../../support/product.js';
import { registeredRoutes } from '../../registered-routes.js';
import { ADMIN, bearing, TOKEN_FLAGS, useServer, WRITER } from './support.js';

const MARKER = 'zanzibar';
/** Its marker, its name, its size and its running query. */
const SECRETS = /zanzibar|vault|quads\W+10\d\d\b|trimaran_queue_length\{\S* [^0]/i;
const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
const EVERYTHING = `query=${encodeURIComponent('SELECT * { ?s <urn:says> ?o }')}`;
const FILE = 'iri=urn:file';
const AT_ONCE = 16;
const SLOW = { timeout: 180_000 };

/** `vault` exists, and `vaunt` does not. They differ in one letter, which no spelling touches. */
const SPELLINGS = [
  (name) => `/repositories/${name.toUpperCase()}`,
  (name) => `/REPOSITORIES/${name}`,
  (name) => `/repositories/%76${name.slice(1)}`,
  (name) => `/%72epositories/${name}`,
  (name) => `/repositories/${name}%2F`,
  (name) => `/repositories/${name}/.`,
  (name) => `/repositories/${name}/`,
  (name) => `/repositories//${name}`,
  (name) => `//repositories/${name}`,
  (name) => `/repositories/guest/../${name}`,
  (name) => `/repositories/guest%2F..%2F${name}`,
  (name) => `/repositories/guest/%2e%2e/${name}`,
  (name) => `/repositories/guest\\..\\${name}`,
  (name) => `/repositories/default/repositories/${name}`,
  (name) => `http://localhost/repositories/${name}`,
];

const server = useServer(() => [...TOKEN_FLAGS, '--limit', 'stallTime=1h']);
const agent = new Agent({ keepAlive: true });
const tokens = { writer: WRITER, anonymous: undefined };
let endless;
let queryId;
let jobId;
let quads;

beforeAll(async () => {
  tokens.owner = await server.addUser('vault');
  tokens.guest = await server.addUser('guest');
  const headers = bearing(tokens.owner);
  const data = `@prefix ${MARKER}: <urn:${MARKER}:> . <urn:a> <urn:says> "${MARKER}" . ${numberedTriples(1000)}`;
  await server.post('/repositories/vault/store?default', 'text/turtle', data, headers);
  await server.as(tokens.owner, 'PUT', `/repositories/vault/files?${FILE}`, MARKER);
  const model = (await asOwner('/admin/model')).text;
  await server.as(tokens.owner, 'PUT', '/repositories/vault/admin/model', `${model}\n# ${MARKER}\n`);
  jobId = (await asOwner('/admin/jobs')).json()[0].id;
  ({ quads } = (await asOwner('/admin/status')).json());

  const query = encodeURIComponent(`${HUGE_QUERY} # ${MARKER}`);
  endless = server.start(`/repositories/vault/sparql?timeout=0&query=${query}`, { headers });
  // Its answer is never read, so it stays in progress and takes no time from the walk.
  await once(endless.on('error', () => {}).end(), 'response');
  queryId = (await asOwner('/admin/queries')).json()[0].id;
}, SLOW.timeout);

afterAll(() => {
  endless.destroy();
  agent.destroy();
});

function asOwner(path) {
  return server.as(tokens.owner, 'GET', `/repositories/vault${path}`);
}

/** Each with the ids of the owner's work too, and with a query where it takes one. */
async function everyRoute() {
  return (await registeredRoutes()).flatMap(({ method, path }) => {
    const paths = [
      path,
      path.replace('queries/some-id', `queries/${queryId}`).replace('jobs/some-id', `jobs/${jobId}`),
    ];
    if (/^\/$|sparql$/.test(path)) paths.push(`${path}?${EVERYTHING}`, `${path}?cmd=stats`);
    if (path === '/files') paths.push(`${path}?${FILE}`);
    return [...new Set(paths)].map((each) => ({ method, path: each }));
  });
}

async function withEveryMethod() {
  const paths = new Set((await everyRoute()).map(({ path }) => path));
  return [...paths].flatMap((path) => METHODS.map((method) => ({ method, path })));
}

/** Sends the path as it is spelt. An event stream is read while the owner writes twice. */
async function visit(token, method, path) {
  const request = httpRequest(server.url, { method, path, agent, headers: bearing(token) });
  const [response] = await once(request.end(), 'response');
  let text = '';
  response.on('data', (chunk) => (text += chunk));
  if (method === 'GET' && response.headers['content-type']?.includes('event-stream')) {
    for (const operation of ['INSERT', 'DELETE']) {
      await server.updateAs(tokens.owner, 'vault', `${operation} DATA { <urn:b> <urn:says> "${MARKER}" }`);
      if (token === tokens.owner) await expect.poll(() => text, { timeout: 20_000 }).toContain(MARKER);
    }
    request.destroy();
  } else await once(response, 'end');
  return { status: response.statusCode, headers: { ...response.headers, date: undefined }, text };
}

/** Without what differs between any two requests, or only repeats the name that was asked for. */
function comparable(answer) {
  return JSON.stringify(answer)
    .replace(/(au)[ln]t/gi, '$1_t')
    .replace(/[\da-f]{8}-[\da-f-]{27}/g, 'ID')
    .replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, 'TIME')
    .replace(/(total|computeResult|content-length)\W+\d+/g, '$1')
    .replace(/(?<![\w+/])[\w+/]{22}==/g, 'NONCE');
}

async function expectSameAsMissing(token, method, pathFor) {
  const answers = await Promise.all(['vault', 'vaunt'].map((name) => visit(token, method, pathFor(name))));
  const [existing, missing] = answers.map(comparable);
  const line = `${method} ${pathFor('vault')}`;
  expect(existing, line).not.toContain(MARKER);
  expect(existing, line).toBe(missing);
}

/** One request after another would spend most of the time waiting for a turn on the processor. */
async function inBatches(items, check) {
  for (let start = 0; start < items.length; start += AT_ONCE) {
    await Promise.all(items.slice(start, start + AT_ONCE).map(check));
  }
}

test('the owner gets the marker through the same walk', SLOW, async () => {
  const found = [];
  for (const { method, path } of await everyRoute()) {
    if (method !== 'GET') continue;
    if ((await visit(tokens.owner, method, `/repositories/vault${path}`)).text.includes(MARKER)) found.push(path);
  }
  const expected = ['/store', '/events', '/prefixes', '/admin/status', '/admin/model', `/admin/queries/${queryId}`];
  expect(found).toEqual(expect.arrayContaining([...expected, `/files?${FILE}`, `/api/endpoint/sparql?${EVERYTHING}`]));
  expect((await asOwner('/metrics')).text).toMatch(SECRETS);
  expect((await server.as(tokens.owner, 'GET', '/repositories')).text).toMatch(SECRETS);
});

test.each(['guest', 'writer', 'anonymous'])('to %s, it answers as one that does not exist', SLOW, async (caller) => {
  const requests = [...(await withEveryMethod()), ...METHODS.map((method) => ({ method, path: '' }))];
  await inBatches(requests, ({ method, path }) =>
    expectSameAsMissing(tokens[caller], method, (name) => `/repositories/${name}${path}`),
  );
  for (const path of ['/close', `/sparql?${EVERYTHING}&access-token=${tokens[caller] ?? 'wrong'}`]) {
    await expectSameAsMissing(undefined, 'POST', (name) => `/repositories/${name}${path}`);
    await expectSameAsMissing(tokens[caller], 'POST', (name) => `/repositories/${name}${path}`);
  }
});

test('no other spelling of its path gets more', SLOW, async () => {
  for (const { method, path } of await everyRoute()) {
    await inBatches(SPELLINGS, (spell) => expectSameAsMissing(tokens.guest, method, (name) => spell(name) + path));
  }
});

test.each(['', '/repositories/default', '/repositories/guest'])(
  'the routes below "%s" tell nothing of it',
  SLOW,
  async (root) => {
    for (const { method, path } of await withEveryMethod()) {
      const { text } = await visit(tokens.guest, method, root + path);
      expect(text, `${method} ${path}`).not.toMatch(SECRETS);
    }
  },
);

test('and none of that has changed it, or stopped its query', async () => {
  expect((await asOwner('/admin/status')).json()).toMatchObject({ quads, queries: [{ id: queryId }] });
  expect((await server.as(ADMIN, 'GET', '/admin/users')).json()).toMatchObject([{ grants: [] }, { name: 'vault' }]);
});
