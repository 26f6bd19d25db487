import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { serveProcess } from '../support/server.js';
import { startReplicaSet } from './servers/mongodb.js';

const CLIENTS_PER_SERVER = 2;
const WRITES_PER_PHASE = 8;
const PATIENCE = { timeout: 120_000, interval: 20 };

/** Applied twice, it leaves two blank nodes. Applied to an outdated version, it takes a number that is taken. */
const updateFor = (name) => `
  DELETE { <urn:counter> <urn:is> ?last }
  INSERT { <urn:counter> <urn:is> ?next . [] <urn:name> "${name}" ; <urn:number> ?next }
  WHERE { <urn:counter> <urn:is> ?last BIND(?last + 1 AS ?next) }`;

/** Clients that write to one server without a pause, until it is killed or they are stopped. */
function startWriting(server, label) {
  const [acknowledged, refused] = [[], []];
  let [sent, isStopped] = [0, false];
  async function keepWriting() {
    while (!isStopped) {
      const name = `${label}${sent++}`;
      const answer = await server.update(updateFor(name)).catch(() => undefined);
      if (!answer) return;
      if (answer.status === 204) acknowledged.push(name);
      else refused.push(await sleep(100, answer.text));
    }
  }
  const clients = Array.from({ length: CLIENTS_PER_SERVER }, keepWriting);
  return {
    acknowledged,
    refused,
    async makeProgress() {
      const goal = acknowledged.length + WRITES_PER_PHASE;
      await expect.poll(() => acknowledged.length, PATIENCE).toBeGreaterThanOrEqual(goal);
    },
    async stop() {
      isStopped = true;
      await Promise.all(clients);
    },
  };
}

test('killing the primary and then a server loses no acknowledged write, and applies none twice', async () => {
  const set = await startReplicaSet({ size: 3 });
  onTestFinished(() => set.stop());
  const location = ['--location', set.newAddress()];
  const [doomed, survivor] = await Promise.all([serveProcess(location), serveProcess(location)]);
  onTestFinished(() => Promise.all([doomed.stop('SIGKILL'), survivor.stop('SIGKILL')]));
  await doomed.update('INSERT DATA { <urn:counter> <urn:is> 0 }');

  const writers = [startWriting(doomed, 'doomed'), startWriting(survivor, 'survivor')];
  await Promise.all(writers.map((writer) => writer.makeProgress()));
  await (await set.primary()).kill();
  await Promise.all(writers.map((writer) => writer.makeProgress()));
  await doomed.stop('SIGKILL');
  await writers[1].makeProgress();
  await Promise.all(writers.map((writer) => writer.stop()));

  const rows = await survivor.select('SELECT * { [] <urn:name> ?name ; <urn:number> ?number } ORDER BY ?number');
  const names = rows.map(({ name }) => name);
  const acknowledged = writers.flatMap((writer) => writer.acknowledged);
  expect(names).toEqual(expect.arrayContaining(acknowledged));
  expect(new Set(names).size).toBe(names.length);
  expect(rows.map(({ number }) => Number(number))).toEqual(rows.map((_row, place) => place + 1));
  // Only what was under way in the killed server may be there without an acknowledgement.
  expect(writers.flatMap((writer) => writer.refused)).toEqual([]);
  expect(names.length - acknowledged.length).toBeLessThanOrEqual(CLIENTS_PER_SERVER);

  expect(await survivor.select(`SELECT * { ?s search:matches [ search:query "${acknowledged[0]}" ] }`)).toHaveLength(1);
  expect((await survivor.send('/admin/verify', { method: 'POST' })).json().problems).toEqual([]);
});
