import { expect, test, vi } from 'vitest';
import { MemoryBackend } from '../../src/storage/backends/memory-backend.js';
import { TINY_LIMITS } from '../support/backends.js';
import { numberedTriples } from '../support/product.js';
import { openRepository, update } from '../support/repository.js';

test('after a write, the status reads few blocks and gives the bytes that a fresh count gives', async () => {
  const backend = new MemoryBackend();
  const repository = await openRepository({ backend, nodeLimits: TINY_LIMITS, data: numberedTriples(1000) });
  const readBlocks = vi.spyOn(backend, 'readBlocks');
  async function measure() {
    readBlocks.mockClear();
    const { indexes } = await repository.status();
    return { indexes, blocks: readBlocks.mock.calls.flatMap(([ids]) => ids).length };
  }

  const first = await measure();
  await update(repository, 'INSERT DATA { :a :p "some more words" }');
  const second = await measure();
  expect(second.blocks).toBeLessThan(first.blocks / 2);
  expect(second.indexes[0].bytes).toBeGreaterThan(first.indexes[0].bytes);
  expect(second.indexes).toEqual((await (await openRepository({ backend, readOnly: true })).status()).indexes);
});
