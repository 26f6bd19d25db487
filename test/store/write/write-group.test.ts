import { expect, test } from 'vitest';
import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { accountForBlocks } from '../../../src/storage/check/account-for-blocks.js';
import { rowsOf } from '../../../src/storage/rows/rows.js';
import { TINY_LIMITS } from '../../support/backends.js';
import { insertLines, linesIn, linesOf, openStore, quadOf, SMALL } from '../helpers.js';

/** Resolves to its counts if it is made jointly with others, and otherwise to `alone`. */
function writeAsData(store, kind, line, { isOnlyData = true } = {}) {
  const quads = [quadOf(line)];
  const work = async (transaction) => {
    await (kind === 'insert' ? insertLines(transaction, [line]) : transaction.removeQuads(quads));
    return 'alone';
  };
  const asData = { changes: async () => (isOnlyData ? [{ kind, quads }] : undefined), result: (counts) => counts };
  return store.write(work, { asData });
}

test('data writes that wait in a row are one commit, and each is told the counts of its own turn', async () => {
  const backend = new MemoryBackend();
  const store = openStore(backend);
  const results = await Promise.all([
    writeAsData(store, 'insert', 'a p x'),
    writeAsData(store, 'insert', 'a p x'),
    writeAsData(store, 'remove', 'a p x'),
    writeAsData(store, 'insert', 'b p x'),
  ]);
  expect(results.map(({ added, removed }) => `+${added} -${removed}`)).toEqual(['+1 -0', '+0 -0', '+0 -1', '+1 -0']);
  expect(backend.readRoot().version).toBe(1);
  expect(await store.read(linesIn)).toEqual(['b p x']);
});

test('a write that turns out to be more than data is made alone, in its place', async () => {
  const store = openStore();
  const results = await Promise.all([
    writeAsData(store, 'insert', 'a p x'),
    writeAsData(store, 'insert', 'b p x'),
    writeAsData(store, 'remove', 'a p x', { isOnlyData: false }),
  ]);
  expect(results).toEqual([{ added: 1, removed: 0 }, { added: 1, removed: 0 }, 'alone']);
  expect(await store.read(linesIn)).toEqual(['b p x']);
});

test('if a joint change fails, only the write at fault does', async () => {
  async function follower(_before, after, { added }) {
    if ((await linesOf(after, added)).includes('bad p x')) throw new Error('an index refuses it');
    return after;
  }
  const store = openStore(undefined, { ...SMALL, follower });
  const writes = ['a p x', 'bad p x', 'c p x'].map((line) => writeAsData(store, 'insert', line));
  const results = await Promise.all(writes.map((write) => write.catch(({ message }) => message)));
  expect(results).toEqual(['alone', 'an index refuses it', 'alone']);
  expect(await store.read(linesIn)).toEqual(['a p x', 'c p x']);
});

test('a large change to a section that the write before has touched leaves no live block listed to be freed', async () => {
  const backend = new MemoryBackend();
  const store = openStore(backend, { nodeLimits: TINY_LIMITS });
  const insert = rowsOf([Uint32Array.from({ length: 500 }, (_, row) => row)]);
  await store.write((transaction) => transaction.setSection('mine', transaction.snapshot.emptySection()));
  await Promise.all([
    store.write((transaction) => insertLines(transaction, ['a p x'])),
    store.write(async (transaction) => {
      const section = transaction.snapshot.section('mine');
      const rows = await section.tree('rows', { keyColumns: 1 }).change({ insert });
      transaction.setSection('mine', section.withTrees({ rows }));
    }),
  ]);
  const account = await store.read((snapshot) => accountForBlocks(backend, snapshot.emptySection().source, () => {}));
  expect(account.faults).toEqual([]);
});
