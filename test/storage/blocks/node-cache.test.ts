import { expect, test } from 'vitest';
import { CacheBudget, NodeCache } from '../../../src/storage/blocks/node-cache.js';

const NODE = { rows: { size: 100, columns: [new Uint32Array(100)] }, children: [] };

test('caches that share a budget stay within it together, and an idle one gives way', () => {
  const budget = new CacheBudget(100_000);
  const [idle, ...busy] = Array.from({ length: 5 }, () => new NodeCache(budget));
  let wasEmptied = false;
  idle.onEmptied = () => (wasEmptied = true);
  idle.set(1, NODE);
  for (let id = 0; id < 1000; id++) {
    busy[id % busy.length].set(id, NODE);
    expect(busy.reduce((sum, { bytes }) => sum + bytes, idle.bytes)).toBeLessThanOrEqual(102_000);
  }
  expect([idle.has(1), wasEmptied]).toEqual([false, true]);

  for (const cache of busy) cache.close();
  expect([budget.recentBytes, budget.caches.size]).toEqual([0, 1]);
});
