import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeThenRename } from '../../src/host/write-then-rename.js';
import { scratchDirectory } from '../support/scratch.js';

test('a file keeps its old content until the new one is whole', async () => {
  const folder = scratchDirectory();
  const file = join(folder, 'file');
  writeFileSync(file, 'old');
  await writeThenRename(file, async (partial) => {
    writeFileSync(partial, 'new');
    expect(readFileSync(file, 'utf8')).toBe('old');
  });
  expect([readdirSync(folder), readFileSync(file, 'utf8')]).toEqual([['file'], 'new']);
});

test('a folder that fails halfway leaves nothing behind', async () => {
  const parent = scratchDirectory();
  const writing = writeThenRename(join(parent, 'folder'), async (partial) => {
    mkdirSync(partial);
    writeFileSync(join(partial, 'first'), 'half');
    throw new Error('no room');
  });
  await expect(writing).rejects.toThrow('no room');
  expect(readdirSync(parent)).toEqual([]);
});
