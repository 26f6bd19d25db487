import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DataError, TrimaranError } from '../../src/base/errors.js';
import { Channel } from '../../src/host/threads/channel.js';
import { ModelError } from '../../src/model/model-error.js';

function connect(service) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  new Channel(port2, service);
  return new Channel(port1);
}

function counter() {
  const state = { produced: 0, isClosed: false };
  async function* numbers() {
    try {
      for (;;) yield state.produced++;
    } finally {
      state.isClosed = true;
    }
  }
  return { state, numbers: numbers() };
}

const diagnostics = [{ severity: 'error', file: 'model.ttl', line: 3, column: 1, cause: 'no such node' }];

test.each([
  { name: 'its place', error: new DataError('bad', { place: { file: 'a.nt', line: 2, column: 5 } }) },
  { name: 'its diagnostics', error: new ModelError(diagnostics) },
])('an error keeps its class and $name', async ({ error }) => {
  const received = await connect({ fail: () => Promise.reject(error) })
    .call('fail')
    .catch((thrown) => thrown);
  expect(received).toBeInstanceOf(error.constructor);
  expect({ ...received, message: received.message }).toEqual({ ...error, message: error.message });
});

test("a bug does not pass for a user's mistake", async () => {
  const call = connect({ fail: () => Promise.reject(new TypeError('oops')) }).call('fail');
  await expect(call).rejects.toThrow('oops');
  await expect(call).rejects.not.toBeInstanceOf(TrimaranError);
});

test('a stream is produced one item ahead of its reader, and closed when that leaves', async () => {
  const { state, numbers } = counter();
  const { stream } = await connect({ open: () => ({ stream: numbers }) }).call('open');
  for await (const number of stream) if (number === 2) break;
  expect(state).toEqual({ produced: 4, isClosed: true });
});

test('a stream among the arguments is closed when the call ends', async () => {
  const { state, numbers } = counter();
  const channel = connect({ first: async ([{ content }]) => (await content.next()).value });
  expect(await channel.call('first', [{ content: numbers }])).toBe(0);
  await vi.waitFor(() => expect(state.isClosed).toBe(true));
});

test('a failure in a stream comes after the items before it', async () => {
  async function* failing() {
    yield 'first';
    throw new DataError('second');
  }
  const stream = await connect({ failing }).call('failing');
  expect((await stream.next()).value).toBe('first');
  await expect(stream.next()).rejects.toBeInstanceOf(DataError);
});

test('a whole buffer is moved if it is large, and a part of one is copied', async () => {
  const [large, small, larger] = [new Uint8Array(10_000).fill(1), Uint8Array.of(2), new Uint8Array(20_000).fill(3)];
  const channel = connect({ ends: (...all) => all.map((bytes) => [bytes.length, bytes.at(-1)]) });
  expect(await channel.call('ends', large, small, larger.subarray(1))).toEqual([
    [10_000, 1],
    [1, 2],
    [19_999, 3],
  ]);
  expect([large.length, small.length, larger.length]).toEqual([0, 1, 20_000]);
});

test('what cannot be cloned fails its own call, and not those that travel with it', async () => {
  const channel = connect({ echo: (value) => value, symbol: () => Symbol() });
  const calls = [
    channel.call('echo', 1),
    channel.call('echo', Symbol()),
    channel.call('symbol'),
    channel.call('echo', 2),
  ];
  const outcomes = await Promise.allSettled(calls);
  expect(outcomes.map((outcome) => outcome.value ?? outcome.reason.name)).toEqual([
    1,
    'DataCloneError',
    'DataCloneError',
    2,
  ]);
});

test('an abort is seen without a message', async () => {
  let received;
  const controller = new AbortController();
  await connect({ keep: (signal) => void (received = signal) }).call('keep', controller.signal);
  expect(received.aborted).toBe(false);
  controller.abort();
  expect(received.aborted).toBe(true);
});

test('calls fail once the other side is gone', async () => {
  const channel = connect({ hang: () => new Promise(() => {}) });
  const pending = channel.call('hang');
  channel.fail(new Error('gone'));
  await expect(pending).rejects.toThrow('gone');
  await expect(channel.call('hang')).rejects.toThrow('gone');
});
