import { readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { writeFile } from '../../support/product.js';
import { withPrefixes } from '../../support/repository.js';
import { scratchDirectory } from '../../support/scratch.js';
import { serveForTest } from '../support.js';
import { ASYNC, eventually, locationWith, modelOf, withModelCalls } from './live-model-support.js';

const start = async (...args) => withModelCalls(await serveForTest(args));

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
});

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
});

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
});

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
});
