import { readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LmdbBackend } from '../../../src/storage/backends/lmdb/lmdb-backend.js';
import { Store } from '../../../src/store/store.js';
import { countReachedBlocks } from '../../store/helpers.js';
import { cli } from '../../support/cli.js';
import { numberedTriples, writeFile } from '../../support/product.js';
import { serveProcess as serve } from '../../support/server.js';
import { withPrefixes } from '../../support/repository.js';
import { scratchDirectory } from '../../support/scratch.js';

const ASYNC = { prefer: 'respond-async' };
const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

/** One text index for each name, with the id `urn:NAME`. Each but `all` holds one predicate, `urn:NAME`. */
function modelOf(...names) {
  const nodes = names.map((name) => {
    const index = `[ mdlc:type mdlc:luceneNode ; search:indexid <urn:${name}> ]`;
    const filter = `[ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate <urn:${name}> ]`;
    return name === 'all'
      ? index
      : `[ mdlc:type mdlc:filterNode ; mdlc:paramFilter ${filter} ; mdlc:paramLink ${index} ]`;
  });
  return withPrefixes(`\nmdlc:main mdlc:node [ mdlc:type mdlc:linkedSailNode ; mdlc:node ${nodes.join(', ')} ] .\n`);
}

async function start(...args) {
  const server = await serve(args);
  onTestFinished(() => server.stop());
  const status = async () => (await server.send('/admin/status')).json();
  return {
    ...server,
    status,
    names: async () => (await status()).indexes.map(({ id }) => id.replace('urn:', '')),
    put: (body, query = '', headers = {}) => server.send(`/admin/model${query}`, { method: 'PUT', body, headers }),
    async count(index, words) {
      const search = `?s search:matches [ search:indexid <urn:${index}> ; search:query "${words}" ]`;
      return Number((await server.select(`SELECT (COUNT(DISTINCT ?s) AS ?n) { ${search} }`))[0].n);
    },
  };
}

function locationWith(model) {
  const location = scratchDirectory();
  return { location, file: writeFile(location, 'repo_model.ttl', model) };
}

test('the server follows every way of saving, and keeps its model through a bad save', async () => {
  const { location, file } = locationWith(modelOf('a'));
  const server = await start('--location', location);
  const expectIndexes = (...names) => eventually(async () => expect(await server.names()).toEqual(names));

  renameSync(writeFile(location, 'saving', modelOf('a', 'b')), file);
  await expectIndexes('a', 'b');

  writeFileSync(file, modelOf('a').replace('luceneNode', 'lucenNode'));
  await eventually(async () =>
    expect((await server.status()).model.diagnostics).toContainEqual(
      expect.objectContaining({ severity: 'error', line: 2 }),
    ),
  );
  await eventually(() => expect(server.output()).toContain('repo_model.ttl:2:'));
  expect(await server.names()).toEqual(['a', 'b']);

  // Gone, then valid but cut short, then a link.
  rmSync(file);
  await sleep(250);
  writeFileSync(file, withPrefixes(''));
  await sleep(250);
  rmSync(file);
  const target = writeFile(scratchDirectory(), 'linked.ttl', modelOf('a', 'b', 'c'));
  symlinkSync(target, file);
  await expectIndexes('a', 'b', 'c');

  for (const name of ['d', 'e', 'f']) writeFileSync(target, modelOf('a', 'b', 'c', name));
  await expectIndexes('a', 'b', 'c', 'f');
  expect((await server.status()).model).toEqual({ file });
  expect(server.output()).not.toMatch(/dropped|gone/);
}, 60_000);

test('a model that is sent is saved in the location, and holds after a restart', async () => {
  const { location, file } = locationWith(modelOf('a', 'b'));
  const server = await start('--location', location);
  const plan = { valid: true, kept: ['urn:a'], built: ['urn:c'], dropped: ['urn:b'] };
  expect((await server.put(modelOf('a', 'c'), '?dry-run')).json()).toMatchObject(plan);

  const bad = modelOf('a', 'c').replaceAll('luceneNode', 'lucenNode');
  const refusal = await server.put(bad, '', ASYNC);
  expect(refusal.status).toBe(400);
  expect(refusal.json().diagnostics.filter(({ severity }) => severity === 'error')).toHaveLength(2);
  expect((await server.put(bad, '?dry-run')).json()).toMatchObject({
    valid: false,
    diagnostics: refusal.json().diagnostics,
  });
  expect((await server.put('')).status).toBe(400);
  expect((await server.put(modelOf('c'), '?dryrun')).status).toBe(400);
  expect((await server.send('/admin/model')).text).toBe(modelOf('a', 'b'));

  expect((await server.put(modelOf('a', 'c'))).json()).toMatchObject(plan);
  expect(await server.names()).toEqual(['a', 'c']);
  expect(readFileSync(file, 'utf8')).toBe(modelOf('a', 'c'));
  expect(readFileSync(join(location, '.repo_model.ttl.previous'), 'utf8')).toBe(modelOf('a', 'b'));
  await server.stop();

  const apply = (...flags) =>
    cli(['model', 'apply', writeFile(location, 'new.ttl', modelOf('c')), '--location', location, ...flags]);
  const lines = '  kept    urn:c\n  dropped urn:a\n';
  expect((await apply('--dry-run')).stdout).toContain(lines);
  expect((await apply()).stdout).toContain(lines);
  expect(readFileSync(file, 'utf8')).toBe(modelOf('c'));
}, 60_000);

test('a start names what it builds, and each way of changing the model warns of what no data has', async () => {
  const { location, file } = locationWith(modelOf('all'));
  await cli(['update', '--location', location, 'INSERT DATA { <urn:s> <urn:title> "Emma" }']);
  writeFileSync(
    file,
    modelOf('all', 'title').replace(
      'mdlc:node [ mdlc:type mdlc:luceneNode',
      'mdlc:node [ mdlc:type mdlc:pathSearchNode ], [ mdlc:type mdlc:luceneNode',
    ),
  );
  const server = await start('--location', location);
  expect(server.output()).toContain('building index 1 of 1, urn:title');

  const reindex = async (query) => (await server.send(`/admin/reindex${query}`, { method: 'POST' })).json().indexes;
  expect(await reindex('')).toEqual(['urn:all', 'urn:title']);
  for (const name of ['title', 'my:title']) expect(await reindex(`?index=${name}`)).toEqual(['urn:title']);

  writeFileSync(file, modelOf('all', 'titel'));
  await eventually(() => expect(server.output()).toContain('no triple has the predicate <urn:titel>'));
  const warning = { severity: 'warning', cause: expect.stringContaining('did you mean <urn:title>?') };
  for (const query of ['?dry-run', '']) {
    expect((await server.put(modelOf('all', 'titles'), query)).json().diagnostics).toMatchObject([warning]);
  }
}, 60_000);

test('a file outside the location is never written, and counts again once it changes', async () => {
  const [location, outside] = [scratchDirectory(), writeFile(scratchDirectory(), 'model.ttl', modelOf('a'))];
  const link = join(location, 'link.ttl');
  symlinkSync(outside, link);
  const first = await start('--location', location, '--model', link);
  const sent = writeFile(location, 'sent.ttl', modelOf('b'));
  const { stderr } = await cli(['model', 'apply', sent, '--endpoint', `${first.url}/sparql`]);
  expect(stderr).toContain('outside the location');
  expect(readFileSync(link, 'utf8')).toBe(modelOf('a'));
  await first.stop();

  const second = await start('--location', location, '--model', link);
  expect(await second.names()).toEqual(['b']);
  writeFileSync(outside, modelOf('b', 'c'));
  await eventually(async () => expect(await second.names()).toEqual(['b', 'c']));
}, 60_000);

test('searches are whole and no write is lost through a reindex, a change of model, a cancel and a crash', async () => {
  const SUBJECTS = 30_000;
  const { location } = locationWith(modelOf('all'));
  const server = await start('--location', location);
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

  const restarted = await start('--location', location);
  expect((await restarted.status()).indexes).toEqual(indexes);
  expect(await restarted.count('number', 'tenth')).toBe(SUBJECTS / 10);
}, 120_000);
