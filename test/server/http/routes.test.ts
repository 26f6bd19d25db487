import { expect, test } from 'vitest';
import { patternOf } from '../../../src/server/http/routes.js';
import { startTestServer } from '../support.js';

test.each([
  ['/admin/jobs/{id}', '/ADMIN/jobs/%zz/', true],
  ['/admin/jobs/{id}', '/admin/jobs/', false],
  ['/admin/jobs/{id}', '/admin/jobs/a/b', false],
  ['/store/*', '/store/a/b', true],
  ['/store/*', '/storefront', false],
  ['/admin/openapi.json', '/admin/openapi-json', false],
])('%s matches %s: %s', (path, requested, expected) => {
  expect(patternOf(path).test(requested)).toBe(expected);
});

test('OPTIONS lists the methods of a path, with HEAD unless its GET writes', async () => {
  const server = await startTestServer();
  const allowedAt = async (path) => (await server.send(path, { method: 'OPTIONS' })).headers.allow;
  expect(await allowedAt('/admin/model')).toBe('GET, HEAD, PUT');
  expect(await allowedAt('/admin/verify')).toBe('POST');
  expect(await allowedAt('/api/endpoint/reindex')).toBe('GET, POST');
});
