import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { StorageError } from '../../../src/base/errors.js';
import { BLOCK_KEYS } from '../../../src/storage/backends/lmdb/keys.js';
import { LmdbBackend } from '../../../src/storage/backends/lmdb/lmdb-backend.js';
import { STORE_FILE } from '../../../src/storage/backends/lmdb/store-file.js';
import { editRecords } from '../../durability/helpers.js';
import { countReachedBlocks, insert, linesIn, numberedLines, openStore, SMALL_ON_DISK } from '../../store/helpers.js';
import { scratchDirectory } from '../../support/scratch.js';

const storeIn = async (directory, access) => openStore(await LmdbBackend.open(directory, access), SMALL_ON_DISK);

async function directoryWith(lines) {
  const directory = scratchDirectory();
  const store = await storeIn(directory);
  await insert(store, lines);
  await store.close();
  return directory;
}

async function startOtherWriter(directory) {
  const child = fork(join(import.meta.dirname, 'other-writer.js'), [directory], { execArgv: [] });
  const exit = once(child, 'exit');
  const kill = () => (child.kill('SIGKILL'), exit);
  onTestFinished(kill);
  const reply = () => Promise.race([once(child, 'message'), exit.then(() => expect.fail('the writer has ended'))]);
  await reply();
  return { pid: child.pid, kill, ask: (command) => (child.send(command), reply()) };
}

test('a store is found again as it was left, and takes further writes', async () => {
  const directory = await directoryWith(numberedLines(50));
  const backend = await LmdbBackend.open(directory);
  const store = openStore(backend, SMALL_ON_DISK);
  expect(await backend.countBlocks()).toBe(await countReachedBlocks(store));
  await insert(store, numberedLines(50, 25));
  await store.close();
  expect(await (await storeIn(directory, 'read')).read(linesIn)).toEqual(numberedLines(75));
});

test('a second writer in the same process is refused, and the first goes on', async () => {
  const directory = scratchDirectory();
  const store = await storeIn(directory);
  await expect(LmdbBackend.open(directory)).rejects.toThrow('is open for writing by this process');
  await insert(store, ['a p x']);
  expect(await store.read(linesIn)).toEqual(['a p x']);
});

test('a second writer is told who holds the store, and takes over once that process is killed', async () => {
  const directory = scratchDirectory();
  const other = await startOtherWriter(directory);
  await expect(LmdbBackend.open(directory)).rejects.toThrow(`is open for writing by process ${other.pid}`);
  await other.ask('insert');
  await expect(LmdbBackend.open(directory)).rejects.toThrow(`process ${other.pid}`);
  await other.kill();

  const store = await storeIn(directory);
  await insert(store, numberedLines(1, 60));
  expect(await store.read(linesIn)).toEqual(numberedLines(61));
});

test('the blocks of a write that was killed are gone after the next opening', async () => {
  const directory = await directoryWith(['a p x']);
  const other = await startOtherWriter(directory);
  await other.ask('spill');
  await other.kill();

  const reader = await LmdbBackend.open(directory, 'read');
  const blocksAfterCrash = reader.countBlocks();
  await reader.close();
  const backend = await LmdbBackend.open(directory);
  const store = openStore(backend, SMALL_ON_DISK);
  expect(await store.read(linesIn)).toEqual(['a p x']);
  expect(backend.countBlocks()).toBe(await countReachedBlocks(store));
  expect(backend.countBlocks()).toBeLessThan(blocksAfterCrash);
});

test('a reader beside a writer keeps its snapshot, sees later commits, and cannot write', async () => {
  const directory = scratchDirectory();
  const other = await startOtherWriter(directory);
  await other.ask('insert');
  const reader = await storeIn(directory, 'read');
  const earlier = await reader.lease();

  await other.ask('replace');
  expect(await reader.read(linesIn)).toEqual(['a p x', 'a p y']);
  expect(await linesIn(earlier.snapshot)).toEqual(numberedLines(60));
  earlier.release();
  await expect(insert(reader, ['b p x'])).rejects.toThrow('is open for reading only');
});

test('a reader beside a writer can hold more versions than LMDB allows by default', async () => {
  const directory = scratchDirectory();
  const other = await startOtherWriter(directory);
  const reader = await storeIn(directory, 'read');
  const leases = [];
  while (leases.length < 130) {
    await other.ask('append');
    leases.push(await reader.lease());
  }
  expect(await linesIn(leases[0].snapshot)).toEqual(['a p 0']);
  expect(await linesIn(leases[129].snapshot)).toHaveLength(130);
});

test('a reader does not create a store', async () => {
  const directory = join(scratchDirectory(), 'absent');
  await expect(LmdbBackend.open(directory, 'read')).rejects.toThrow(`there is no store in ${directory}`);
  expect(existsSync(directory)).toBe(false);
});

test.for(['write', 'read'])('a file that is no store is refused for %s access', async (access) => {
  const directory = scratchDirectory();
  writeFileSync(join(directory, STORE_FILE), 'some other file\n'.repeat(2000));
  await expect(LmdbBackend.open(directory, access)).rejects.toThrow(`cannot open the store in ${directory}`);
});

const flipped = (bytes) => Buffer.from(bytes).map((byte, offset) => (offset === 2 ? byte ^ 1 : byte));
const blocksOf = (database) => [...database.getRange({ ...BLOCK_KEYS })];

test.for([
  {
    name: 'a damaged block is named',
    edit: (database) => blocksOf(database).forEach(({ key, value }) => database.putSync(key, flipped(value))),
    message: /the store is damaged: block \d+ fails its checksum/,
  },
  {
    name: 'a missing block is named',
    edit: (database) => blocksOf(database).forEach(({ key }) => database.removeSync(key)),
    message: /the store is damaged: block \d+ is missing/,
  },
])('$name', async ({ edit, message }) => {
  const directory = await directoryWith(['a p x']);
  await editRecords(directory, edit);
  const store = await storeIn(directory);
  await expect(store.read(linesIn)).rejects.toThrow(message);
  await expect(insert(store, ['b p x'])).rejects.toThrow(StorageError);
});
