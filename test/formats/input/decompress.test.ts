import { describe, expect, test } from 'vitest';
import { readRdf } from '../../../src/formats/read-rdf.js';
import { inChunks, readLines } from '../helpers.js';
import { BZIP2, LINE, XZ } from './compressed-samples.js';

describe.each([
  { format: 'bzip2', bytes: Buffer.from(BZIP2, 'base64'), padding: 0 },
  { format: 'xz', bytes: Buffer.from(XZ, 'base64'), padding: 8 },
])('$format', ({ format, bytes, padding }) => {
  test.each([1, 7, 1000])('reads joined streams in chunks of %i', async (length) => {
    const lines = await readLines({ content: inChunks(Buffer.concat([bytes, Buffer.alloc(padding), bytes]), length) });
    expect(lines).toHaveLength(20_000);
    expect(new Set(lines)).toEqual(new Set([LINE]));
  });

  test.each([12, bytes.length >> 1, bytes.length - 1, bytes.length + 3])(
    'is refused when cut at byte %i',
    async (length) => {
      const content = Buffer.concat([bytes, bytes]).subarray(0, length);
      await expect(readLines({ content }, { onInvalidLine() {} })).rejects.toThrow(`the ${format} data is cut short`);
    },
  );

  test('is refused when damaged', async () => {
    const content = Buffer.from(bytes);
    content[11] ^= 1;
    await expect(readLines({ content })).rejects.toThrow(`the ${format} data is damaged`);
  });

  test('can be read again after a read that stopped early', async () => {
    const stopped = readRdf({ content: bytes })[Symbol.asyncIterator]();
    await stopped.next();
    await stopped.return();
    expect(await readLines({ content: bytes })).toHaveLength(10_000);
  });
});
