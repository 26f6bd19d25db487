import { expect, test } from 'vitest';
import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { decodeBlock, encodeBlock } from '../../../src/storage/blocks/block-codec.js';
import { bindToAddress } from '../../../src/storage/blocks/checksum.js';
import { heldEncodingBytes, takeBlock } from '../../../src/storage/blocks/early-encoding.js';
import { leafOf } from '../../../src/storage/blocks/node.js';
import { treeFaults } from '../../../src/storage/check/check-tree.js';
import { allPositions, rowsOf } from '../../../src/storage/rows/rows.js';
import { sortUnique } from '../../../src/storage/rows/sort-rows.js';
import { Section } from '../../../src/storage/section.js';
import { Storage } from '../../../src/storage/storage.js';
import { blockRuns } from '../../../src/storage/tree/block-ids.js';
import { mergeRows } from '../../../src/storage/tree/merge-rows.js';
import { rounds, seededRandom } from '../../support/random.js';

const STEPS = [0, 0, 1, -1, 64, 300, 2 ** 20, 2 ** 31, 2 ** 31 - 1];

/** Runs of even steps, of every length that the encoding tells apart. */
function steppedColumn(random, size) {
  const column = new Uint32Array(size);
  for (let row = 0; row < size;) {
    const step = random.pick(STEPS);
    const end = Math.min(size, row + random.pick([1, 1, 1, 1, 2, 2, 3, 4, 10, 140]));
    for (; row < end; row++) column[row] = (column[row - 1] ?? 0) + step;
  }
  return column;
}

test.each([1, 2, 3])('a leaf that is encoded from its old bytes equals one encoded afresh (seed %i)', (seed) => {
  const random = seededRandom(seed);
  const layout = { keyColumns: 1, valueColumns: 3 };
  for (let leaf = 0; leaf < rounds(6); leaf++) {
    const size = random.pick([100, 400]);
    let rows = rowsOf([
      allPositions(size).map((row) => 2 * row + 2),
      ...random.list(3, () => steppedColumn(random, size)),
    ]);
    bindToAddress(takeBlock(leafOf(rows)), 7);
    for (let round = 0; round < 15; round++) {
      const keys = Uint32Array.from(random.list(1 + random.below(4), () => random.below(2 * size + 6)));
      // A neighbour's values join and extend runs.
      const values = rows.columns.slice(1).map((column) => keys.map((key) => column[key >> 1] + random.pick(STEPS)));
      rows = mergeRows(layout, rows, sortUnique(layout, rowsOf([keys, ...values])), random.chance(0.5));
      expect(heldEncodingBytes(rows)).toBeGreaterThan(0);
      expect(takeBlock(leafOf(rows)).join()).toBe(encodeBlock(leafOf(rows)).join());
    }
  }
});

test('new values under text keys keep the encoded texts', () => {
  const layout = { keyColumns: 0, valueColumns: 1, text: 'key' };
  const words = Array.from({ length: 40 }, (_, row) => `wörd${100 + row}`);
  const rows = rowsOf([allPositions(words.length)], words);
  takeBlock(leafOf(rows));
  const changed = mergeRows(layout, rows, rowsOf([Uint32Array.of(999)], [words[20]]), true);
  expect(heldEncodingBytes(changed)).toBeGreaterThan(0);
  expect(takeBlock(leafOf(changed))).toEqual(encodeBlock(leafOf(changed)));
});

test('a leaf can be saved under two ids', () => {
  const leaf = leafOf(rowsOf([allPositions(5)]));
  const blocks = [1, 2].map((id) => bindToAddress(takeBlock(leaf), id));
  expect(blocks.map((block, index) => decodeBlock(index + 1, block).rows.size)).toEqual([5, 5]);
});

test('scattered changes keep a tree sound, and its leaves neither too large nor thin', async () => {
  const random = seededRandom(4);
  const layout = { keyColumns: 1 };
  const nodeLimits = { leafBytes: 400, leafRows: 400, children: 8, heldLeaves: 32 };
  const backend = new MemoryBackend();
  const storage = new Storage(backend, { nodeLimits });
  const expected = new Set();
  const toRows = (keys) => sortUnique(layout, rowsOf([Uint32Array.from(keys)]));
  let tree = new Section(storage.source).tree('rows', layout);

  for (let round = 0; round < 70; round++) {
    const isGrowing = round < 15;
    const insert = random.list(round === 0 ? 2700 : isGrowing ? 50 : 0, () => random.below(2 ** 24));
    const remove = [...expected].filter(() => !isGrowing && random.chance(0.025));
    for (const key of remove) expected.delete(key);
    for (const key of insert) expected.add(key);
    const base = await storage.lease();
    const changed = await tree.change({ remove: toRows(remove), insert: toRows(insert) });
    await storage.commit(base, new Map([['test', new Section(storage.source, { rows: changed })]]));
    base.release();
    const latest = await storage.lease();
    tree = latest.sections.get('test').trees.rows;
    latest.release();

    const leaves = [];
    for await (const { ids, height } of blockRuns(tree)) if (height === 0) leaves.push(...ids);
    const blocks = backend.readBlocks(leaves);
    const stored = blocks.flatMap((block, index) => [...decodeBlock(leaves[index], block).rows.columns[0]]);
    expect(stored.join()).toBe(toRows(expected).columns[0].join());
    const sizes = blocks.map(({ length }) => length);
    const fill = sizes.reduce((total, size) => total + size) / sizes.length / nodeLimits.leafBytes;
    expect(Math.max(...sizes)).toBeLessThanOrEqual(nodeLimits.leafBytes + 15);
    expect(fill).toBeGreaterThan(isGrowing ? 0.5 : 0.25);
    for await (const fault of treeFaults(tree, () => undefined)) expect.fail(fault);
  }
});
