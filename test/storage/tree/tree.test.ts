import { describe, expect, test } from 'vitest';
import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { DEFAULT_NODE_LIMITS } from '../../../src/storage/blocks/node.js';
import { rowsOf } from '../../../src/storage/rows/rows.js';
import { sortUnique } from '../../../src/storage/rows/sort-rows.js';
import { Section } from '../../../src/storage/section.js';
import { Storage } from '../../../src/storage/storage.js';
import { diffTrees, replacedBlocks } from '../../../src/storage/tree/tree-diff.js';
import { asynchronousBackend, TINY_LIMITS } from '../../support/backends.js';
import { rounds, seededRandom } from '../../support/random.js';

const TEXTS = ['', 'a', 'ab', 'abc', 'b', '\ufeffb', 'é', '𠮷', '𠮶x', 'long '.repeat(40)];
const EDGE_NUMBERS = [0, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1];

const layouts = [
  { name: 'numbers', layout: { keyColumns: 3 } },
  { name: 'numbers with values', layout: { keyColumns: 2, valueColumns: 1, text: 'value' } },
  { name: 'text keys', layout: { keyColumns: 2, valueColumns: 1, text: 'key' } },
];

/** The naive model keeps rows as `{ text, ids }` in a sorted array. */
function modelOf(layout) {
  const keyOf = ({ text, ids }) => [...(layout.text === 'key' ? [text] : []), ...ids.slice(0, layout.keyColumns)];
  const compare = (left, right) => {
    const [leftKey, rightKey] = [keyOf(left), keyOf(right)];
    const differing = leftKey.findIndex((part, index) => part !== rightKey[index]);
    if (differing === -1) return 0;
    return leftKey[differing] < rightKey[differing] ? -1 : 1;
  };
  return {
    keyOf,
    change(rows, remove, insert) {
      const byKey = new Map(rows.map((row) => [keyOf(row).join('|'), row]));
      for (const row of remove) byKey.delete(keyOf(row).join('|'));
      for (const row of insert) byKey.set(keyOf(row).join('|'), row);
      return [...byKey.values()].sort(compare);
    },
    toRows(rows) {
      const columns = [0, 1, 2].map((index) => Uint32Array.from(rows, ({ ids }) => ids[index]));
      return sortUnique(layout, rowsOf(columns, layout.text && rows.map(({ text }) => text)));
    },
  };
}

function listOf({ size, columns, texts }) {
  return Array.from({ length: size }, (_, row) => ({ text: texts?.[row], ids: columns.map((column) => column[row]) }));
}

async function contentsOf(tree, prefix) {
  const found = [];
  for await (const rows of tree.scan(prefix)) found.push(...listOf(rows));
  return found;
}

function randomRow(random, layout) {
  const number = (limit) => (random.chance(0.05) ? random.pick(EDGE_NUMBERS) : random.below(limit));
  return { text: layout.text && random.pick(TEXTS), ids: [number(12), number(30), number(4)] };
}

function randomChange(random, layout, present) {
  const start = random.below(present.length + 1);
  const run = present.slice(start, start + random.pick([0, 1, 5, 100, 1000]));
  const strays = random.list(random.below(5), () => randomRow(random, layout));
  const insert = random.list(random.pick([0, 1, 3, 40, 200]), () => randomRow(random, layout));
  return { remove: random.chance(0.04) ? present : [...run, ...strays], insert };
}

describe.each(layouts)('a tree of $name', ({ layout }) => {
  const model = modelOf(layout);
  const treeIn = (storage, sections) => (sections.get('test') ?? new Section(storage.source)).tree('rows', layout);
  const sectionsWith = (storage, tree) => new Map([['test', new Section(storage.source, { rows: tree })]]);

  test.each([1, 2, 3])('scans, counts, seeks and diffs like a sorted array (seed %i)', async (seed) => {
    const random = seededRandom(seed);
    const backend = seed === 1 ? asynchronousBackend() : new MemoryBackend();
    const storage = new Storage(backend, { nodeLimits: TINY_LIMITS, cacheBytes: 3000 });
    let expected = [];

    for (let round = 0; round < rounds(8); round++) {
      const base = await storage.lease();
      const before = treeIn(storage, base.sections);
      const { remove, insert } = randomChange(random, layout, expected);
      const changed = await before.change({ remove: model.toRows(remove), insert: model.toRows(insert) });
      await storage.commit(base, sectionsWith(storage, changed));
      const latest = await storage.lease();
      const tree = treeIn(storage, latest.sections);
      const previous = expected;
      expected = model.change(previous, remove, insert);

      expect(await contentsOf(tree)).toEqual(expected);
      expect(tree.size).toBe(expected.length);

      const cursor = tree.cursor();
      for (let probe = 0; probe < 10; probe++) {
        const parts = model.keyOf(randomRow(random, layout)).slice(0, 1 + random.below(2));
        const prefix = layout.text === 'key' ? { text: parts[0], ids: parts.slice(1) } : { ids: parts };
        const matching = expected.filter((row) => parts.every((part, index) => model.keyOf(row)[index] === part));
        expect(await contentsOf(tree, prefix)).toEqual(matching);
        expect(await tree.count(prefix)).toBe(matching.length);
        await cursor.seek(prefix);
        expect(cursor.isAt(prefix) ? listOf(cursor.rows)[cursor.index] : undefined).toEqual(matching[0]);
      }

      const diff = { removed: [], added: [] };
      for await (const { removed, added } of diffTrees(before, tree)) {
        diff.removed.push(...listOf(removed));
        diff.added.push(...listOf(added));
      }
      const without = (rows, others) => {
        const excluded = new Set(others.map((row) => JSON.stringify(row)));
        return rows.filter((row) => !excluded.has(JSON.stringify(row)));
      };
      expect(diff).toEqual({ removed: without(previous, expected), added: without(expected, previous) });
      base.release();
      latest.release();
    }
  });

  test.each([4, 5])('frees replaced and abandoned blocks, and never leased ones (seed %i)', async (seed) => {
    const random = seededRandom(seed);
    const backend = new MemoryBackend();
    const storage = new Storage(backend, { nodeLimits: TINY_LIMITS, cacheBytes: 0 });
    let held = [];
    let expected = [];

    for (let round = 0; round < rounds(8); round++) {
      const base = await storage.lease();
      held.push({ lease: base, rows: expected });
      const draft = storage.draft();
      let [sections, drafted] = [base.sections, expected];
      for (let step = random.below(3); step >= 0; step--) {
        const { remove, insert } = randomChange(random, layout, drafted);
        drafted = model.change(drafted, remove, insert);
        const tree = await treeIn(storage, sections).change({
          remove: model.toRows(remove),
          insert: model.toRows(insert),
        });
        sections = sectionsWith(storage, tree);
        if (random.chance(0.5)) sections = await draft.spill(sections);
      }
      if (random.chance(0.8)) {
        await storage.commit(base, sections, [draft]);
        expected = drafted;
      }
      await draft.abandon();

      for (const { lease, rows } of held) expect(await contentsOf(treeIn(storage, lease.sections))).toEqual(rows);
      const ending = held.filter(() => random.chance(0.6));
      for (const { lease } of ending) lease.release();
      held = held.filter((entry) => !ending.includes(entry));

      if (held.length === 0) {
        await storage.free();
        const latest = await storage.lease();
        const reached = await replacedBlocks(storage.source, [treeIn(storage, latest.sections)], []);
        expect(backend.countBlocks()).toBe(reached.length);
        latest.release();
      }
    }
  });
});

describe('a large tree', () => {
  const layout = { keyColumns: 2, text: 'value' };

  async function storedTree() {
    const random = seededRandom(6);
    const backend = new MemoryBackend();
    const storage = new Storage(backend, { cacheBytes: 0 });
    const ids = Uint32Array.from({ length: 60_000 }, (_, row) => 3 * row);
    const texts = Array.from(ids, () => `${random.pick(['http://example.org/', '"é'])}${random.below(1e6)}`);
    const insert = rowsOf([ids, ids.map(() => random.below(1e5))], texts);
    const tree = await new Section(storage.source).tree('rows', layout).change({ insert });
    await storage.commit(await storage.lease(), new Map([['test', new Section(storage.source, { rows: tree })]]));
    return { backend, storage, tree: (await storage.lease()).sections.get('test').trees.rows };
  }

  test('fills each block to one page and no further', async () => {
    const { backend, storage, tree } = await storedTree();
    const sizes = backend.readBlocks(await replacedBlocks(storage.source, [tree], [])).map((block) => block.length);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(4096 - 24);
    expect(sizes.reduce((total, size) => total + size) / sizes.length).toBeGreaterThan(
      0.95 * DEFAULT_NODE_LIMITS.leafBytes,
    );
  });

  test('diffs a small change without reading the rest', async () => {
    const { backend, tree } = await storedTree();
    const changed = await tree.change({ insert: rowsOf([Uint32Array.of(90_001), Uint32Array.of(0)], ['new']) });
    const read = backend.readBlocks.bind(backend);
    let reads = 0;
    backend.readBlocks = (ids) => {
      reads += ids.length;
      return read(ids);
    };
    const changes = [];
    for await (const { added } of diffTrees(tree, changed)) changes.push(...added.texts);
    expect(changes).toEqual(['new']);
    expect(reads).toBeLessThan(8);
  });
});
