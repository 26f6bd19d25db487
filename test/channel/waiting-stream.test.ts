import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { Channel } from '../../src/host/threads/channel.js';

test.each([
  { mark: {}, pendingCalls: 1 },
  { mark: { isMostlyWaiting: true }, pendingCalls: 0 },
])('a read of a stream with $mark counts as $pendingCalls calls, and fails with its thread', async (row) => {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const silent = { ...row.mark, [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
  new Channel(port2, { open: () => silent });
  const channel = new Channel(port1);
  const read = (await channel.call('open')).next();
  expect(channel.pendingCalls).toBe(row.pendingCalls);
  channel.fail(new Error('gone'));
  await expect(read).rejects.toThrow('gone');
});
