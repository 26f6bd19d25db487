import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { DataError } from '../../../src/base/errors.js';
import { restore } from '../../../src/host/maintenance/restore.js';
import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { FIRST_LINE, HeadChain } from '../../../src/storage/backup/frames.js';
import { withChecksum } from '../../../src/storage/blocks/checksum.js';
import { Store } from '../../../src/store/store.js';
import { asynchronousBackend } from '../../support/backends.js';
import { rounds, seededRandom } from '../../support/random.js';
import { openRepository, update } from '../../support/repository.js';
import { everythingIn, items, storeWithEverySection } from './every-section.js';

const restoreInto = (backend, ...chunks) => restore({ backend, backup: { content: Readable.from(chunks) } });

async function sampleBackup() {
  const { repository } = await storeWithEverySection();
  return buffer(await repository.backup());
}

async function refusalOf(bytes) {
  const backend = new MemoryBackend();
  const error = await restoreInto(backend, bytes).catch((error) => error);
  expect(error).toBeInstanceOf(DataError);
  expect([backend.readRoot().version, backend.countBlocks()]).toEqual([0, 0]);
  return error.message;
}

function framesOf(bytes) {
  const frames = [];
  for (let start = FIRST_LINE.length; start < bytes.length; start += frames.at(-1).length) {
    frames.push(bytes.subarray(start, start + 16 + bytes.readUint32LE(start)));
  }
  return frames;
}

test('a backup holds every section as it was at the start, whatever is written meanwhile', async () => {
  const { repository } = await storeWithEverySection();
  const expected = await everythingIn(repository);
  const pieces = [];
  for await (const piece of await repository.backup()) {
    if (pieces.push(piece) < 5) await update(repository, `CLEAR ALL; INSERT DATA { ${items(50, 50 + pieces.length)} }`);
  }

  const backend = asynchronousBackend();
  expect(await restoreInto(backend, ...pieces)).toMatchObject({ quads: 90 });
  const restored = await openRepository({ backend });
  expect(await everythingIn(restored)).toEqual(expected);
  await update(restored, `INSERT DATA { ${items(30, 32)} }`);
  expect((await restored.verify()).problems).toEqual([]);
  await expect(restoreInto(backend, ...pieces)).rejects.toThrow('only into an empty back end');
});

test('a backup may come gzipped, or a few bytes at a time', async () => {
  const bytes = await sampleBackup();
  const crumbs = Array.from({ length: Math.ceil(bytes.length / 7) }, (_, at) => bytes.subarray(7 * at, 7 * at + 7));
  expect((await restoreInto(new MemoryBackend(), ...crumbs)).quads).toBe(90);
  expect((await restoreInto(new MemoryBackend(), gzipSync(bytes))).quads).toBe(90);
});

test('a backup that is cut off or has a flipped bit is refused, and leaves nothing', async () => {
  const bytes = await sampleBackup();
  const random = seededRandom(1);
  for (const at of [
    1,
    16,
    20,
    bytes.length - 16,
    bytes.length - 1,
    ...random.list(rounds(6), () => random.below(bytes.length)),
  ]) {
    expect(await refusalOf(bytes.subarray(0, at))).toMatch(/cut off/);
    const flipped = Buffer.from(bytes).fill(bytes[at] ^ (1 << random.below(8)), at, at + 1);
    expect(await refusalOf(flipped)).toMatch(at < FIRST_LINE.length ? /not a Trimaran backup/ : /fails its checksum/);
  }
});

test('whole parts that are missing, repeated, swapped or added are refused', async () => {
  const bytes = await sampleBackup();
  const frames = framesOf(bytes);
  for (const changed of [frames.toSpliced(5, 1), frames.toSpliced(5, 0, frames[5]), frames.with(5, frames[6])]) {
    expect(await refusalOf(Buffer.concat([FIRST_LINE, ...changed]))).toMatch(/at byte \d+ does not belong here/);
  }
  expect(await refusalOf(Buffer.concat([bytes, bytes]))).toMatch(/more follows the backup's end/);
  expect(await refusalOf(Buffer.alloc(0))).toBe('the backup is empty');
});

test('a backup of a newer format is refused by name', async () => {
  const contents = withChecksum(Buffer.from('{"format":99}'));
  expect(await refusalOf(Buffer.concat([FIRST_LINE, new HeadChain().next(contents), contents]))).toMatch(/format 99/);
});

test('a damaged block ends a backup with an error', async () => {
  const { backend, repository } = await storeWithEverySection();
  const leaf = await new Store(backend).read((snapshot) => snapshot.section('model').trees.text.root);
  const read = backend.readBlocks.bind(backend);
  vi.spyOn(backend, 'readBlocks').mockImplementation((ids) =>
    read(ids).map((block) => (ids[0] === leaf ? block.with(9, 0) : block)),
  );
  await expect(buffer(await repository.backup())).rejects.toThrow(`block ${leaf} fails its checksum`);
});

test('a backup that is closed, or outlives its repository, does not pass for whole', async () => {
  const { repository } = await storeWithEverySection();
  const [closed, outliving] = [await repository.backup(), await repository.backup()];
  await closed.close();
  await expect(buffer(closed)).rejects.toThrow('closed');
  await repository.close();
  await expect(buffer(outliving)).rejects.toThrow('the store is closed');
});
