import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { writeOutputFile } from '../../../src/cli/output/output-file.js';
import { scratchDirectory } from '../../support/scratch.js';

const whole = () => Readable.from([Buffer.from('new')]);

test('an output file is replaced only by a whole one, which keeps its permissions', async () => {
  const folder = scratchDirectory();
  const file = join(folder, 'all.nq');
  writeFileSync(file, 'old', { mode: 0o600 });
  async function* breakingOff() {
    yield* whole();
    throw new Error('broken off');
  }
  await expect(writeOutputFile(file, breakingOff())).rejects.toThrow('broken off');
  expect([readdirSync(folder), readFileSync(file, 'utf8')]).toEqual([['all.nq'], 'old']);

  await writeOutputFile(file, whole());
  expect([readdirSync(folder), readFileSync(file, 'utf8')]).toEqual([['all.nq'], 'new']);
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

test("an output file needs a folder, and is never a store's", async () => {
  const folder = scratchDirectory();
  writeFileSync(join(folder, 'store.mdb'), '');
  await expect(writeOutputFile(join(folder, 'store.mdb'), whole())).rejects.toThrow('belongs to a store');
  await expect(writeOutputFile(join(folder, 'no/a.nq'), whole())).rejects.toThrow('a.nq: cannot be written: no such');
});
