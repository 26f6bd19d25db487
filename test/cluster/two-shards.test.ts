import { MongoClient } from 'mongodb';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { MongoBackend } from '../../src/storage/backends/mongodb/mongo-backend.js';
import { insert, linesIn, numberedLines, openStore, SMALL } from '../store/helpers.js';
import { testStoreOn } from '../store/store-contract.js';
import { ACCEPTANCE_CASES, runCase } from './acceptance-cases.js';
import { startShardedCluster } from './servers/mongodb.js';

let cluster;
beforeAll(async () => {
  cluster = await startShardedCluster();
});
afterAll(() => cluster.stop());

/** Without a cache, each look-up of these tests would be several round trips. */
const CACHED = { ...SMALL, cacheBytes: 2 ** 20 };

describe('a store on two shards', () => testStoreOn(() => MongoBackend.open(cluster.newAddress()), CACHED));

test('the blocks are spread over both shards, and a cold scan fetches many at a time', async () => {
  const address = cluster.newAddress();
  const nodeLimits = { leafBytes: 4040, leafRows: 8, children: 128, heldLeaves: 512 };
  await insert(openStore(await MongoBackend.open(address), { nodeLimits }), numberedLines(5000));

  const client = new MongoClient(address);
  onTestFinished(() => client.close());
  const blocks = client.db().collection('default.blocks');
  const shards = await blocks.aggregate([{ $collStats: { count: {} } }]).toArray();
  expect(shards.map(({ count }) => count > 1000)).toEqual([true, true]);

  const cold = await MongoBackend.open(address);
  const reads = vi.spyOn(cold, 'readBlocks');
  expect(await openStore(cold, { nodeLimits }).read(linesIn)).toEqual(numberedLines(5000));
  expect(reads.mock.calls.flat(2).length / reads.mock.calls.length).toBeGreaterThan(32);
});

describe.skipIf(ACCEPTANCE_CASES.length === 0)('the acceptance cases on two shards', () => {
  // With no cache, each step reads its blocks from the shards.
  test.for(ACCEPTANCE_CASES)('$name', (acceptanceCase) =>
    runCase(acceptanceCase, { location: cluster.newAddress(), cacheBytes: 0 }),
  );
});
