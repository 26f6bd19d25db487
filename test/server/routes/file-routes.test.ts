import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { writeFile } from '../../support/product.js';
import { scratchDirectory } from '../../support/scratch.js';
import { serve } from '../../support/server.js';
import { startTestServer } from '../support.js';

const CONTENT = randomBytes(400_000);

async function filesRoute(options?) {
  const { url } = await startTestServer(options);
  return (query, init?) => fetch(`${url}/files?${new URLSearchParams(query)}`, init);
}

const bytesIn = async (response) => Buffer.from(await response.arrayBuffer());

test('a file is posted, fetched, replaced, listed and deleted', async () => {
  const files = await filesRoute();
  const posted = await files(
    { name: 'a.png' },
    { method: 'POST', body: CONTENT, headers: { 'Content-Type': 'image/png' } },
  );
  const { iri, sha256 } = await posted.json();
  expect(posted.status).toBe(201);
  const fetched = await fetch(posted.headers.get('location'));
  expect((await bytesIn(fetched)).equals(CONTENT)).toBe(true);
  for (const { headers } of [fetched, await files({ iri }, { method: 'HEAD' })]) {
    expect(Object.fromEntries(headers)).toMatchObject({
      'content-type': 'image/png',
      'content-length': '400000',
      'content-disposition': expect.stringMatching(/^inline; filename="?a.png/),
      etag: `"${sha256}"`,
    });
  }
  expect((await files({ iri }, { headers: { 'If-None-Match': `"${sha256}"` } })).status).toBe(304);

  const form = new FormData();
  form.append('file', new File(['new'], 'b.csv', { type: 'text/csv' }));
  expect((await files({ iri }, { method: 'PUT', body: form })).status).toBe(200);
  expect(await (await files({})).json()).toMatchObject([{ iri, name: 'b.csv', type: 'text/csv', size: 3 }]);
  expect((await files({ iri }, { method: 'DELETE' })).status).toBe(204);
  for (const method of ['GET', 'HEAD', 'DELETE']) expect((await files({ iri }, { method })).status).toBe(404);
});

test('one range that makes sense is honoured, and any other gives the whole file', async () => {
  const files = await filesRoute();
  await files({ iri: 'urn:a' }, { method: 'PUT', body: CONTENT });
  for (const [headers, status, start, end] of [
    [{ Range: 'bytes=10-200000' }, 206, 10, 200_001],
    [{ Range: 'bytes=399990-500000' }, 206, 399_990, 400_000],
    [{ Range: 'bytes=-5' }, 206, 399_995, 400_000],
    [{ Range: 'bytes=7-' }, 206, 7, 400_000],
    [{ Range: 'bytes=9-3' }, 200, 0, 400_000],
    [{ Range: 'bytes=7-', 'If-Range': '"older"' }, 200, 0, 400_000],
  ]) {
    const response = await files({ iri: 'urn:a' }, { headers });
    expect(response.status).toBe(status);
    expect(response.headers.get('content-range')).toBe(status === 206 ? `bytes ${start}-${end - 1}/400000` : null);
    expect((await bytesIn(response)).equals(CONTENT.subarray(start, end))).toBe(true);
  }
  expect((await files({ iri: 'urn:a' }, { headers: { Range: 'bytes=400000-' } })).status).toBe(416);
});

test.for(['text/html', 'image/svg+xml', 'application/xhtml+xml'])('%s is saved, not shown', async (type) => {
  const files = await filesRoute();
  const name = 'a"\r\nSet-Cookie: ☃.html';
  await files({ iri: 'urn:a', name }, { method: 'PUT', body: '<p>', headers: { 'Content-Type': type } });
  const { headers } = await files({ iri: 'urn:a' });
  expect(headers.get('content-security-policy')).toMatch(/^sandbox; default-src 'none'/);
  expect(headers.get('x-content-type-options')).toBe('nosniff');
  const [, encodedName] = /^attachment; .*filename\*=UTF-8''(\S+)$/.exec(headers.get('content-disposition'));
  expect(decodeURIComponent(encodedName)).toBe(name);
});

test.for([
  ['PUT', {}, 'name the file'],
  ['POST', { iri: 'urn:a' }, 'use PUT'],
  ['PUT', { iri: 'a b' }, 'cannot name a file'],
  ['GET', { uri: 'urn:a' }, 'no parameter "uri"'],
])('%s with %j is a 400', async ([method, query, message]) => {
  const response = await (await filesRoute())(query, { method });
  expect(response.status).toBe(400);
  expect((await response.json()).detail).toContain(message);
});

test('the command line puts a file on disk, and a server hands it to those who may', async () => {
  const folder = scratchDirectory();
  const [location, path] = [join(folder, 'data'), writeFile(folder, 'a.bin', CONTENT)];
  const iri = (await cli(['file', 'put', '--location', location, path])).stdout.trim();
  const server = await serve(['--location', location, '--token', 'secret']);
  onTestFinished(() => server.stop());
  const remote = (...args) => cli(['file', ...args, '--endpoint', `${server.url}/sparql`, '--token', 'secret']);

  expect((await fetch(`${server.url}/files?iri=${iri}`, { method: 'DELETE' })).status).toBe(401);
  await remote('put', path, '--iri', 'urn:b', '--name', 'b');
  await remote('get', 'urn:b', '--output', join(folder, 'b.bin'));
  expect(readFileSync(join(folder, 'b.bin')).equals(CONTENT)).toBe(true);
  await remote('remove', 'urn:b');
  expect(JSON.parse((await remote('list')).stdout)).toMatchObject({ iri, name: 'a.bin', size: 400_000 });
});
