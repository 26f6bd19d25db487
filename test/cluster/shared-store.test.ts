/** Several stores on one database, as the threads of several servers have them. */
import { MongoClient } from 'mongodb';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { UnavailableError } from '../../src/base/errors.js';
import { sleep } from '../../src/base/event-loop.js';
import { BlockCollection } from '../../src/storage/backends/mongodb/block-collection.js';
import { Connection } from '../../src/storage/backends/mongodb/connection.js';
import { MongoBackend } from '../../src/storage/backends/mongodb/mongo-backend.js';
import { RootDocument } from '../../src/storage/backends/mongodb/root-document.js';
import { dropStore } from '../../src/storage/backends/mongodb/store-parts.js';
import { accountForBlocks } from '../../src/storage/check/account-for-blocks.js';
import { countReachedBlocks, insert, insertLines, linesIn, numberedLines, openStore, SMALL } from '../store/helpers.js';
import { adminCommand, startReplicaSet } from './servers/mongodb.js';

let set;
beforeAll(async () => {
  set = await startReplicaSet({ size: 1 });
});
afterAll(() => set.stop());

async function openPair(storeOptions = SMALL) {
  // After a broken connection, the driver waits for its next heartbeat.
  const address = `${set.newAddress()}&heartbeatFrequencyMS=500`;
  const backends = await Promise.all([MongoBackend.open(address), MongoBackend.open(address)]);
  const [first, second] = backends.map((backend) => openStore(backend, storeOptions));

  async function surplusBlocks() {
    // The first round tells each of the newest version, and the second says that they have moved on to it.
    for (const backend of [...backends, ...backends]) await backend.free();
    return (await backends[1].countBlocks()) - (await countReachedBlocks(second));
  }
  return { address, backends, first, second, surplusBlocks };
}

/** Makes it look as if every member had been silent for an hour. */
async function ageMembers(address) {
  const client = new MongoClient(address);
  onTestFinished(() => client.close());
  const roots = client.db().collection('roots');
  const { members } = await roots.findOne();
  const aged = Object.keys(members).map((name) => [`members.${name}.seen`, new Date(Date.now() - 3_600_000)]);
  await roots.updateOne({}, { $set: Object.fromEntries(aged) });
}

/** A back end whose timer never fires, as in a process that is frozen. */
async function openSilent(address, storeOptions) {
  const backend = await MongoBackend.open(address, { leaseMilliseconds: 36_000_000 });
  return openStore(backend, storeOptions);
}

const countUp = (transaction) => insertLines(transaction, [`count p ${transaction.snapshot.quads.size}`]);

test('racing writes each take effect once, on top of all before them', async () => {
  const { first, second, surplusBlocks } = await openPair();
  const writeTen = async (store, isRepeatable) => {
    for (let round = 0; round < 10; round++) await store.write(countUp, { isRepeatable });
  };
  await Promise.all([writeTen(first, true), writeTen(first, true), writeTen(second, true), writeTen(second, false)]);
  expect(await second.read(linesIn)).toEqual(Array.from({ length: 40 }, (_, count) => `count p ${count}`).sort());
  expect(await surplusBlocks()).toBe(0);
});

test('the loser of a race runs again, and its staged blocks go', async () => {
  const { first, second, surplusBlocks } = await openPair();
  const work = vi.fn(async (transaction) => {
    await insertLines(transaction, numberedLines(60));
    if (work.mock.calls.length === 1) await insert(second, ['other p x']);
  });
  await first.write(work, { isRepeatable: true });
  expect(work).toHaveBeenCalledTimes(2);
  expect(await second.read(linesIn)).toEqual(['other p x', ...numberedLines(60)]);
  expect(await surplusBlocks()).toBe(0);
});

test('a write that cannot be repeated runs once, while the others wait', async () => {
  const { first, second } = await openPair();
  let waiting;
  const rival = vi.fn(countUp);
  const work = vi.fn(async (transaction) => {
    waiting = second.write(rival, { isRepeatable: true });
    await expect.poll(() => rival.mock.calls.length).toBe(1);
    await insertLines(transaction, numberedLines(60));
  });
  await first.write(work);
  await waiting;
  expect(work).toHaveBeenCalledTimes(1);
  expect(await first.read(linesIn)).toContain('count p 60');
});

test("a snapshot stays readable through another's commits, and its blocks go after it", async () => {
  const { first, second, surplusBlocks } = await openPair();
  await insert(first, numberedLines(100));
  const { snapshot, release } = await second.lease();
  await first.write((transaction) => transaction.removeMatches({}));
  expect(await surplusBlocks()).toBeGreaterThan(0);
  expect(await linesIn(snapshot)).toEqual(numberedLines(100));
  release();
  expect(await surplusBlocks()).toBe(0);
});

test('a silent writer loses its turn and its blocks, cannot commit, and then goes on', async () => {
  const { address, backends, second, surplusBlocks } = await openPair();
  const silent = await openSilent(address);
  const frozenWrite = silent.write(async (transaction) => {
    await insertLines(transaction, numberedLines(40));
    await ageMembers(address);
    await backends[1].free(); // removes it
    await backends[1].free(); // clears up after it
    expect(await backends[1].countBlocks()).toBe(0);
  });
  await expect(frozenWrite).rejects.toThrow(UnavailableError);
  await insert(silent, ['later p x']);
  expect(await second.read(linesIn)).toEqual(['later p x']);
  await silent.close();
  expect(await surplusBlocks()).toBe(0);
});

test.each([
  { name: 'a commit', lines: 1 },
  { name: 'a draft', lines: 60 },
])('the blocks of $name that arrive after the others have cleared up do not stay', async ({ lines }) => {
  const { address, backends } = await openPair();
  const silent = await openSilent(address, SMALL);
  const { write } = BlockCollection.prototype;
  vi.spyOn(BlockCollection.prototype, 'write').mockImplementationOnce(async function (blocks) {
    await ageMembers(address);
    await backends[1].free(); // removes it
    await backends[1].free(); // clears up after it
    await write.call(this, blocks);
  });
  await expect(insert(silent, numberedLines(lines))).rejects.toThrow('nothing was written');
  expect(await backends[1].countBlocks()).toBe(0);
});

test("a write sees another's commit that came before it, even if it could join an older group", async () => {
  const { backends, first, second } = await openPair();
  const { readRoot } = MongoBackend.prototype;
  let removal;
  vi.spyOn(backends[0], 'readRoot').mockImplementationOnce(async function () {
    const root = await readRoot.call(this);
    await insert(second, ['other p x']);
    removal = first.write((transaction) => transaction.removeMatches({}), { isRepeatable: true });
    return root;
  });
  await first.write(() => undefined, { isRepeatable: true });
  await removal;
  expect(await second.read(linesIn)).toEqual([]);
});

test('a read waits for a version that the primary has, but does not know to be on a majority', async () => {
  const { address, backends } = await openPair();
  const { host } = await set.primary();
  const client = new MongoClient(address, { writeConcern: { w: 1 } });
  onTestFinished(() => client.close());
  await adminCommand(host, { configureFailPoint: 'disableSnapshotting', mode: 'alwaysOn' });
  await client
    .db()
    .collection('roots')
    .updateOne({}, { $inc: { version: 1 } });
  const reading = backends[0].readRoot();
  await Promise.race([reading, sleep(300)]);
  await adminCommand(host, { configureFailPoint: 'disableSnapshotting', mode: 'off' });
  expect((await reading).version).toBe(1);
});

test('an outage fails all the writes that wait, and not one after the other', async () => {
  const { backends, first } = await openPair();
  vi.spyOn(backends[0], 'readRoot').mockRejectedValueOnce(new UnavailableError('no primary'));
  const writes = [1, 2, 3].map(() => first.write(countUp, { isRepeatable: true }).catch(({ message }) => message));
  expect(await Promise.all(writes)).toEqual(['no primary', 'no primary', 'no primary']);
});

test('a store that is closed in an outage does not wait for the database', async () => {
  const store = openStore(await MongoBackend.open(set.newAddress()));
  await store.write(countUp, { isRepeatable: true });
  const outage = ['ping', 'run'].map((name) =>
    vi.spyOn(Connection.prototype, name).mockReturnValue(new Promise(() => {})),
  );
  await expect(store.close()).resolves.toBeUndefined();
  for (const spy of outage) spy.mockRestore();
});

test('a silent reader is told that its snapshot has gone, not that the store is damaged', async () => {
  const { address, first, surplusBlocks } = await openPair();
  await insert(first, numberedLines(100));
  const { snapshot, release } = await (await openSilent(address)).lease();
  onTestFinished(release);
  await first.write((transaction) => transaction.removeMatches({}));
  await ageMembers(address);
  await surplusBlocks();
  expect(await surplusBlocks()).toBe(0);
  await expect(linesIn(snapshot)).rejects.toThrow('out of touch with the store');
});

test.each([
  { name: 'had won', isApplied: true, isOvertaken: false },
  { name: 'had won and was overtaken', isApplied: true, isOvertaken: true },
  { name: 'had lost', isApplied: false, isOvertaken: true },
])('a swap whose answer was lost, and that $name, counts once', async ({ isApplied, isOvertaken }) => {
  const { first, second, surplusBlocks } = await openPair();
  const { swap } = RootDocument.prototype;
  vi.spyOn(RootDocument.prototype, 'swap').mockImplementationOnce(async function (...args) {
    if (isApplied) await swap.apply(this, args);
    if (isOvertaken) await second.write(countUp, { isRepeatable: true });
    return 'unsure';
  });
  await first.write(countUp, { isRepeatable: true });
  expect(await second.read(linesIn)).toEqual(isOvertaken ? ['count p 0', 'count p 1'] : ['count p 0']);
  expect(await surplusBlocks()).toBe(0);
});

test.each([
  { name: 'broken connections', failure: { closeConnection: true } },
  {
    name: 'writes that are applied but not confirmed',
    failure: { writeConcernError: { code: 64, errmsg: 'no majority' } },
  },
])('writes outlast $name', async ({ failure }) => {
  const { first, second, backends } = await openPair();
  const { host } = await set.primary();
  const data = { failCommands: ['insert', 'update', 'delete', 'findAndModify'], ...failure };
  await adminCommand(host, { configureFailPoint: 'failCommand', mode: { activationProbability: 0.15 }, data });
  try {
    for (let round = 0; round < 3; round++) {
      await Promise.all([first, second].map((store) => store.write(countUp, { isRepeatable: true })));
    }
  } finally {
    await adminCommand(host, { configureFailPoint: 'failCommand', mode: 'off' });
  }
  expect(await second.read(linesIn)).toHaveLength(6);
  const account = (snapshot) => accountForBlocks(backends[0], snapshot.emptySection().source, () => undefined);
  expect((await first.read(account)).faults).toEqual([]);
});

test('a literal that is larger than a document is kept whole', async () => {
  const { first, second } = await openPair({});
  const line = `s p ${'0123456789'.repeat(1_800_000)}`;
  await insert(first, [line]);
  expect((await second.read(linesIn))[0] === line).toBe(true);
});

test('those who use a store that is dropped and made anew are told so', async () => {
  const { address, first, second } = await openPair();
  await insert(first, ['old p x']);
  await dropStore(address, 'default');
  await insert(openStore(await MongoBackend.open(address)), ['new p x']);
  await expect(second.read(linesIn)).rejects.toThrow('has been dropped');
});

test('a password shows in no error', async () => {
  const { host } = await set.primary();
  const addresses = [
    `mongodb://kim:secret@${host}/db`,
    'mongodb://kim:secret@',
    `mongodb:/kim:secret@${host}/db`,
    `mongodb://kim:se@cret@${host}/db`,
    `mongodb://${host}/db?proxyPassword=se@cret`,
  ];
  for (const address of addresses) {
    const error = await MongoBackend.open(address).catch((thrown) => thrown);
    expect(error.name).toBe('StorageError');
    expect(error.message).not.toContain('cret');
  }
});
