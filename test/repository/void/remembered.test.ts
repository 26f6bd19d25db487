import { setImmediate as tick } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { Deadline } from '../../../src/base/deadline.js';
import { CancelledError } from '../../../src/index.js';
import { OpenLeases, QueryLease } from '../../../src/repository/results/query-lease.js';
import { Remembered } from '../../../src/repository/void/remembered.js';

/** Work that lasts until `finish`, and whose first caller has given up. */
async function abandonedWork(unattendedMs = 0) {
  const [remembered, open] = [new Remembered(), new OpenLeases()];
  const state = { starts: 0, running: 0, snapshotsHeld: 0, isFinished: false };
  async function work({ deadline }) {
    const start = ++state.starts;
    state.running++;
    try {
      while (!state.isFinished) await tick().then(() => deadline.check());
    } finally {
      state.running--;
    }
    return { start };
  }
  function ask(version, { signal, otherWork } = {}) {
    state.snapshotsHeld++;
    const lease = new QueryLease(open, () => state.snapshotsHeld--, signal);
    const caller = { deadline: new Deadline({ signal: lease }), lease, unattendedMs };
    return remembered.get(version, '', caller, otherWork ?? work).finally(() => lease.end());
  }

  const client = new AbortController();
  const first = ask(1, client);
  client.abort();
  await expect(first).rejects.toThrow(CancelledError);
  const released = () =>
    vi.waitFor(() => expect(state).toMatchObject({ running: 0, snapshotsHeld: 0 }), { interval: 5 });
  return { state, open, ask, released, finish: () => (state.isFinished = true) };
}

test('work keeps its snapshot after its caller gives up, and answers the next', async () => {
  const { state, ask, finish, released } = await abandonedWork();
  expect(state.snapshotsHeld).toBe(1);
  finish();
  await released();
  expect(await ask(1)).toEqual({ start: 1 });
});

test.for([
  ['another version is asked for', 0, ({ ask }) => ask(2, { otherWork: async () => ({}) })],
  ['the store closes', 0, ({ open }) => open.stopAll(new Error('closed'))],
  ['its time has passed', 1, () => undefined],
])('work that nobody waits for stops when %s, and can start again', async ([, unattendedMs, cause]) => {
  const abandoned = await abandonedWork(unattendedMs);
  await cause(abandoned);
  await abandoned.released();
  abandoned.finish();
  expect(await abandoned.ask(1)).toEqual({ start: 2 });
});

test('work that someone waits for outlasts its version', async () => {
  const { ask, finish } = await abandonedWork();
  const waiting = ask(1);
  await ask(2, { otherWork: async () => ({}) });
  await tick();
  await tick();
  finish();
  expect(await waiting).toEqual({ start: 1 });
});
