import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { compact, Repository, restore } from '../../../src/index.js';
import { numberedTriples } from '../../support/product.js';
import { update, withPrefixes } from '../../support/repository.js';
import { scratchDirectory } from '../../support/scratch.js';

const OTHER_MODEL = withPrefixes('mdlc:main mdlc:node [ mdlc:type mdlc:luceneNode ; mdlc:analyzer "de" ] .');

async function using(options, work) {
  const repository = await Repository.open(options);
  return work(repository).finally(() => repository.close());
}

async function locationWith(count, model = undefined) {
  const location = scratchDirectory();
  if (model) writeFileSync(join(location, 'repo_model.ttl'), model);
  await using({ location }, (repository) => repository.load({ content: numberedTriples(count), syntax: 'nt' }));
  return location;
}

async function backupOf(location) {
  const file = join(scratchDirectory(), 'store.backup');
  writeFileSync(file, await using({ location }, async (repository) => buffer(await repository.backup())));
  return file;
}

async function soundQuadsIn(location) {
  const { problems, quads } = await using({ location }, (repository) => repository.verify());
  expect(problems).toEqual([]);
  return quads;
}

test('a backup in a zip file is refused with advice that fits a backup', async () => {
  const backup = join(scratchDirectory(), 'backup.zip');
  writeFileSync(backup, 'PK\x03\x04\0\0');
  const restoring = restore({ location: scratchDirectory(), backup });
  await expect(restoring).rejects.toThrow('zip files are not supported; give what this one holds');
});

test('compact gives back space and unused terms, and keeps the file private', async () => {
  const location = await locationWith(5000);
  await using({ location }, (repository) =>
    update(repository, 'DELETE { ?s ?p ?o } WHERE { ?s ?p ?o FILTER(STRLEN(?o) > 2) }'),
  );
  chmodSync(join(location, 'store.mdb'), 0o600);

  const { bytesBefore, bytesAfter, termsDropped } = await compact({ location });
  expect(termsDropped).toBe(2 * 4900);
  expect(bytesAfter).toBeLessThan(bytesBefore / 3);
  expect(readdirSync(location).sort()).toEqual(['repo_model.ttl', 'store.1.mdb', 'store.1.mdb-lock']);
  expect(statSync(join(location, 'store.1.mdb'))).toMatchObject({ size: bytesAfter, mode: 0o100600 });
  expect(await soundQuadsIn(location)).toBe(100);
});

test('the next writer clears away what a crash on either side of the swap has left', async () => {
  const [location, earlier] = [await locationWith(3), await locationWith(1)];
  await compact({ location });
  cpSync(join(earlier, 'store.mdb'), join(location, 'store.mdb'));
  cpSync(earlier, join(location, '.unfinished-store-abc'), { recursive: true });
  expect(await soundQuadsIn(location)).toBe(3);
  expect(readdirSync(location).sort()).toEqual(['repo_model.ttl', 'store.1.mdb', 'store.1.mdb-lock']);
});

test('a cancelled compact leaves the store as it was', async () => {
  const location = await locationWith(10);
  const signal = {
    get aborted() {
      return readdirSync(location).some((name) => name.startsWith('.unfinished'));
    },
  };
  await expect(compact({ location, signal })).rejects.toThrow('cancelled');
  expect(readdirSync(location).sort()).toEqual(['repo_model.ttl', 'store.mdb', 'store.mdb-lock']);
  expect(await soundQuadsIn(location)).toBe(10);
});

test('restore replaces data only when asked, and never with a cut backup', async () => {
  const [backup, location] = [await backupOf(await locationWith(7)), await locationWith(2)];
  await expect(restore({ location, backup })).rejects.toThrow('holds data');
  const cut = `${backup}.cut`;
  writeFileSync(cut, readFileSync(backup).subarray(0, -1));
  await expect(restore({ location, backup: cut, replace: true })).rejects.toThrow(`${cut}: the backup is cut off`);
  await expect(restore({ location: join(location, 'new/deeper'), backup: cut })).rejects.toThrow('cut off');
  expect(readdirSync(location).sort()).toEqual(['repo_model.ttl', 'store.mdb', 'store.mdb-lock']);
  expect(await soundQuadsIn(location)).toBe(2);

  await restore({ location, backup, replace: true });
  expect(await soundQuadsIn(location)).toBe(7);
});

test('restore replaces a store that cannot even be opened', async () => {
  const [backup, location] = [await backupOf(await locationWith(7)), scratchDirectory()];
  writeFileSync(join(location, 'store.mdb'), 'noise'.repeat(5000));
  await expect(restore({ location, backup })).rejects.toThrow('--replace');
  await restore({ location, backup, replace: true });
  expect(await soundQuadsIn(location)).toBe(7);
});

test('the restored model takes the place of the model file, whose text is kept', async () => {
  const [backup, location] = [await backupOf(await locationWith(1, OTHER_MODEL)), await locationWith(0)];
  const before = readFileSync(join(location, 'repo_model.ttl'), 'utf8');
  expect((await restore({ location, backup })).warnings).toEqual([expect.stringContaining('.previous')]);
  expect(readFileSync(join(location, '.repo_model.ttl.previous'), 'utf8')).toBe(before);
  expect((await using({ location }, (repository) => repository.model())).source.text).toBe(OTHER_MODEL);
});

test('a model file outside the location is not written, and does not displace the restored model', async () => {
  const [source, model] = [scratchDirectory(), join(scratchDirectory(), 'model.ttl')];
  writeFileSync(model, OTHER_MODEL);
  await using({ location: source, model }, async () => {});
  const backup = await backupOf(source);
  writeFileSync(model, '# emptied');

  const location = join(scratchDirectory(), 'new');
  expect((await restore({ location, backup })).warnings).toEqual([expect.stringContaining('holds another model')]);
  const inForce = await using({ location, onWarning: () => {} }, (repository) => repository.model());
  expect([inForce.source.text, readFileSync(model, 'utf8')]).toEqual([OTHER_MODEL, '# emptied']);
});

test('neither touches a store that is open for writing, and compact creates none', async () => {
  const location = await locationWith(2);
  const backup = await backupOf(location);
  const writer = await Repository.open({ location });
  onTestFinished(() => writer.close());
  await expect(compact({ location })).rejects.toThrow(/open for writing .* and then compact it/);
  await expect(restore({ location, backup, replace: true })).rejects.toThrow(/and then restore it/);
  mkdirSync(join(location, 'empty'));
  await expect(compact({ location: join(location, 'empty') })).rejects.toThrow('there is no store');
  expect(existsSync(join(location, 'empty/store.mdb'))).toBe(false);
});
