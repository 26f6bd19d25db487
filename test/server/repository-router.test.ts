import { expect, test } from 'vitest';
import { startTestServer } from './support.js';

test('status, reindex, health and the list of indexes answer', async () => {
  const server = await startTestServer();
  const { quads, indexes } = (await server.send('/admin/status')).json();
  expect([quads, indexes.length]).toEqual([1000, 2]);
  expect((await server.send('/admin/reindex', { method: 'POST' })).json().indexes).toEqual(['my:text']);
  expect((await server.send('/health')).json()).toEqual({ status: 'ok' });
  expect((await server.send('/indexes')).json().map(({ name }) => name)).toEqual(['my:text', 'my:paths']);
});
