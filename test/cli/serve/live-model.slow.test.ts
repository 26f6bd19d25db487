/** It takes enough data for builds to last, so that writes, a cancel and a crash fall in the middle of them. */
import { expect, test } from 'vitest';
import { LmdbBackend } from '../../../src/storage/backends/lmdb/lmdb-backend.js';
import { Store } from '../../../src/store/store.js';
import { countReachedBlocks } from '../../store/helpers.js';
import { numberedTriples } from '../../support/product.js';
import { serveForTest, serveProcessForTest } from '../support.js';
import { ASYNC, eventually, locationWith, modelOf, withModelCalls } from './live-model-support.js';

test('searches are whole and no write is lost through a reindex, a change of model, a cancel and a crash', async () => {
  const SUBJECTS = 30_000;
  const { location } = locationWith(modelOf('all'));
  const server = withModelCalls(await serveProcessForTest(['--location', location]));
  await server.post('/store', 'application/n-triples', numberedTriples(SUBJECTS).replaceAll('0" .', '0 tenth" .'));
  const jobAt = async (address) => (await server.send(address)).json();
  const startReindex = async () =>
    (await server.send('/admin/reindex', { method: 'POST', headers: ASYNC })).headers.location;

  let [written, isBuilding] = [0, true];
  async function build() {
    const reindex = await startReindex();
    const change = await server.put(modelOf('all', 'number'), '', ASYNC);
    expect(change.status).toBe(202);
    await eventually(async () => expect((await jobAt(change.headers.location)).state).toBe('done'));
    expect(await jobAt(reindex)).toMatchObject({ state: 'done', result: { indexes: ['urn:all'] } });
  }
  async function write() {
    while (isBuilding) {
      expect((await server.update(`INSERT DATA { <urn:new${written}> <urn:number> "fresh" }`)).status).toBeLessThan(
        300,
      );
      expect(await server.count('all', 'fresh')).toBe(++written);
    }
  }
  async function search() {
    while (isBuilding) expect(await server.count('all', 'tenth')).toBe(SUBJECTS / 10);
  }
  await Promise.all([build().finally(() => (isBuilding = false)), write(), search()]);
  expect(written).toBeGreaterThan(1);
  expect(await server.count('number', 'fresh')).toBe(written);
  const { indexes, jobs, bytes } = await server.status();
  expect(indexes).toMatchObject([{ kind: 'luceneNode', entries: SUBJECTS + written }, { entries: SUBJECTS + written }]);
  expect(indexes[0].bytes).toBeGreaterThan(SUBJECTS);
  expect(bytes).toBeGreaterThan(indexes[0].bytes + indexes[1].bytes);
  expect(jobs.map(({ kind }) => kind)).toEqual(['reindex', 'model']);

  const cancelled = await startReindex();
  await server.send(cancelled, { method: 'DELETE' });
  await eventually(async () => expect((await jobAt(cancelled)).state).toBe('cancelled'));

  // By the second index, the blocks of the first are on disk.
  const crashed = await startReindex();
  await eventually(async () => expect((await jobAt(crashed)).progress).toMatchObject({ position: 2, indexCount: 2 }));
  await server.stop('SIGKILL');

  const reader = await LmdbBackend.open(location, 'read');
  const { version } = reader.readRoot();
  const blocksAfterCrash = reader.countBlocks();
  await reader.close();
  const backend = await LmdbBackend.open(location);
  expect(backend.countBlocks()).toBeLessThan(blocksAfterCrash);
  backend.free(version);
  expect(backend.countBlocks()).toBe(await countReachedBlocks(new Store(backend)));
  await backend.close();

  const restarted = withModelCalls(await serveForTest(['--location', location]));
  expect((await restarted.status()).indexes).toEqual(indexes);
  expect(await restarted.count('number', 'tenth')).toBe(SUBJECTS / 10);
});
