import { expect, test } from 'vitest';
import { startTestServer } from '../support.js';

const modelOf = (name) => `mdlc:main mdlc:node [ mdlc:type mdlc:luceneNode ; search:indexid <urn:${name}> ] .`;

async function start(options = {}) {
  const server = await startTestServer({ model: { text: modelOf('first') }, ...options });
  return {
    send: server.send,
    read: () => server.send('/admin/model'),
    put: async (name, headers, query = '') =>
      (await server.send(`/admin/model${query}`, { method: 'PUT', body: modelOf(name), headers })).status,
  };
}

test('If-Match replaces only the model that was read', async () => {
  const { read, put } = await start();
  const { etag } = (await read()).headers;
  expect(await put('weak', { 'if-match': `W/${etag}` })).toBe(412);
  expect(await put('second', { 'if-match': `"other", ${etag}` })).toBe(200);
  expect(await put('late', { 'if-match': etag, prefer: 'respond-async' })).toBe(412);
  expect((await read()).text).toBe(modelOf('second'));
  expect(await put('any', { 'if-match': '*' })).toBe(200);
});

test('of several models sent at once with one tag, one comes into force', async () => {
  const { read, put } = await start();
  const headers = { 'if-match': (await read()).headers.etag };
  const names = ['a', 'b', 'c'];
  const statuses = await Promise.all(names.map((name) => put(name, headers)));
  expect(statuses.toSorted()).toEqual([200, 412, 412]);
  expect((await read()).text).toBe(modelOf(names[statuses.indexOf(200)]));
});

test('a read-only server allows its admin a dry run, and nothing more', async () => {
  const { send, put } = await start({ readOnly: true, token: 'secret' });
  const headers = { authorization: 'Bearer secret' };
  expect(await put('a', headers, '?dry-run')).toBe(200);
  expect(await put('a', {}, '?dry-run')).toBe(401);
  expect(await put('a', headers, '?dry-run=false')).toBe(403);
  expect((await send('/admin/reindex?dry-run', { method: 'POST', headers })).status).toBe(403);
  expect((await send('/admin/model', { headers })).text).toBe(modelOf('first'));
});
