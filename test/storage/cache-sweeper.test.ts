import { expect, test } from 'vitest';
import { MemoryBackend } from '../../src/storage/backends/memory-backend.js';
import { rowsOf } from '../../src/storage/rows/rows.js';
import { Section } from '../../src/storage/section.js';
import { Storage } from '../../src/storage/storage.js';

const LAYOUT = { keyColumns: 1, text: 'value' };
const IDS = Uint32Array.from({ length: 2000 }, (_, id) => id);

async function rewrite(writer, edition) {
  const base = await writer.lease();
  const insert = rowsOf(
    [IDS],
    Array.from(IDS, (id) => `${id} of edition ${edition}`),
  );
  const rows = await new Section(writer.source).tree('rows', LAYOUT).change({ insert });
  await writer.commit(base, new Map([['test', new Section(writer.source, { rows })]]));
  base.release();
}

async function textsIn({ sections }) {
  const texts = [];
  for await (const rows of sections.get('test').tree('rows', LAYOUT).scan()) texts.push(...rows.texts);
  return texts;
}

test("a reader's cache does not fill up with the blocks that another has replaced", async () => {
  const backend = new MemoryBackend();
  const [writer, reader] = [new Storage(backend), new Storage(backend)];
  const sizes = [];
  for (let edition = 0; edition < 100; edition++) {
    await rewrite(writer, edition);
    const lease = await reader.lease();
    expect(await textsIn(lease)).toHaveLength(IDS.length);
    lease.release();
    sizes.push(reader.source.cache.bytes);
  }
  expect(sizes[0] * sizes.length).toBeGreaterThan(10e6);
  expect(Math.max(...sizes)).toBeLessThan(5e6);
});
