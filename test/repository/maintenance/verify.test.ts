import { expect, test, vi } from 'vitest';
import { rowsOf, sliceRows } from '../../../src/storage/rows/rows.js';
import { Tree } from '../../../src/storage/tree/tree.js';
import { Store } from '../../../src/store/store.js';
import { hashRowsOf } from '../../../src/store/terms/dictionary.js';
import { TINY_LIMITS } from '../../support/backends.js';
import { testOnEveryStore, update } from '../../support/repository.js';
import { EVERY_INDEX, items, storeWithEverySection } from './every-section.js';

const problemsIn = async (repository) =>
  (await repository.verify()).problems.map(({ part, problem }) => `${part}: ${problem}`).join('\n');

/** Changes the last section that has this tree behind the repository's back. */
async function tamper(backend, treeName, change) {
  await new Store(backend, { nodeLimits: TINY_LIMITS }).write(async (transaction) => {
    const sections = [...transaction.snapshot.sections];
    const [name, section] = sections.findLast(([, { trees }]) => trees[treeName]?.size);
    const changed = await change(section.trees[treeName], section);
    transaction.setSection(name, changed instanceof Tree ? section.withTrees({ [treeName]: changed }) : changed);
  });
}

const firstRow = async (tree) => sliceRows((await tree.locate(0)).rows, 0, 1);
const dropRow = async (tree) => tree.change({ remove: await firstRow(tree) });

const lose = (name) => async (_tree, section) => section.withTrees({ [name]: await dropRow(section.trees[name]) });

async function alterRow(tree) {
  const remove = await firstRow(tree);
  const columns = remove.columns.with(-1, Uint32Array.of(remove.columns.at(-1)[0] + 1));
  return tree.change({ remove, insert: rowsOf(columns, remove.texts) });
}

const withTop = (change) => async (tree) =>
  new Tree(tree.source, tree.layout, change(await tree.source.get(tree.root)), tree.height, tree.size);

testOnEveryStore('a store is sound after inserts and deletes', { model: EVERY_INDEX }, async (repository) => {
  expect(await problemsIn(repository)).toBe('');
  await update(repository, `INSERT DATA { ${items(20, 40)} }`);
  await update(repository, `INSERT DATA { ${items(0, 20)} }; DELETE DATA { ${items(10, 30)} }`);
  const [report] = await Promise.all([repository.verify(), update(repository, 'CLEAR ALL')]);
  expect(report).toMatchObject({ problems: [], quads: 100, indexes: { length: 4 } });
  expect(await problemsIn(repository)).toBe('');
});

test.each([
  [
    'a wrong size',
    'spog',
    (tree) => new Tree(tree.source, tree.layout, tree.root, tree.height, 7),
    /spog: .* counted as 7/,
  ],
  [
    'a wrong count in a branch',
    'psog',
    withTop((top) => ({ ...top, counts: top.counts.with(0, top.counts[0] + 1).with(1, top.counts[1] - 1) })),
    /psog: block \d+ holds \d+ rows, but is counted as/,
  ],
  [
    'a wrong key in a branch',
    'psog',
    withTop((top) => ({ ...top, rows: rowsOf(top.rows.columns.map((column) => column.map((id) => id + 1))) })),
    /is filed under the wrong key/,
  ],
  [
    'children in the wrong order',
    'posg',
    withTop((top) => ({ ...top, children: top.children.toReversed(), counts: top.counts.toReversed() })),
    /posg: block \d+ has rows out of order/,
  ],
  ['a quad that one order lacks', 'ospg', dropRow, /the order ospg has 89 rows, but should have 90/],
  ['a quad that differs in one order', 'posg', alterRow, /the order posg .* not the same ones/],
  ['a quad that its graph lacks', 'gspo', dropRow, /the order gspo has 17 rows/],
  ['a term that cannot be looked up', 'hashes', dropRow, /the dictionary: the tree that finds a term's id has/],
  ['a look-up that gives the wrong id', 'hashes', alterRow, /finds a term's id .* not the same ones/],
  ['a term that is used but gone', 'keys', dropRow, /the dictionary: the subject 1 is missing/],
  ['an id that would be given twice', 'keys', (_tree, section) => section.withData(5), /ids from 5 on/],
  [
    'a term with two ids',
    'keys',
    async (keys, section) => {
      const twin = rowsOf([Uint32Array.of(section.data)], (await firstRow(keys)).texts);
      return section.withData(section.data + 1).withTrees({
        keys: await keys.change({ insert: twin }),
        hashes: await section.trees.hashes.change({ insert: hashRowsOf(twin) }),
      });
    },
    /the ids 1 and \d+ stand for the same term/,
  ],
  [
    'a mention of no term',
    'mentionsByEntity',
    (tree) => tree.change({ insert: rowsOf([Uint32Array.of(9999), Uint32Array.of(1)]) }),
    /the corpus entity 9999 is missing/,
  ],
  ['a lost posting', 'sketches', lose('postings'), /the index .*: the tree postings has \d+ rows, but should have/],
  ['a wrong count of a word', 'frequencies', alterRow, /the tree frequencies .* not the same ones/],
  [
    'a word id that would be given twice',
    'sketches',
    (_tree, section) => section.withData({ ...section.data, nextWordId: 3 }),
    /the tree words/,
  ],
  [
    'a wrong count of statements',
    'sketches',
    (_tree, section) => section.withData({ ...section.data, statements: 1 }),
    /counts 1 entries, but a rebuild counts 54/,
  ],
  ['a lost shape', 'geoCells', dropRow, /the tree geoCells/],
  ['a lost label', 'labels', dropRow, /the index .*infix: the tree labels/],
  ['a wrong edge', 'backward', alterRow, /the tree backward/],
  ['a tree in two places', 'spog', (tree, section) => section.withTrees({ copy: tree }), /in more than one place/],
])('verify finds %s', async (_name, tree, change, expected) => {
  const { backend, repository } = await storeWithEverySection();
  await tamper(backend, tree, change);
  expect(await problemsIn(repository)).toMatch(expected);
});

test.each([
  ['fails its checksum', (block) => block.with(3, block[3] ^ 1)],
  ['is missing', () => undefined],
])('verify names a block that %s, though the cache has a good copy', async (fault, damage) => {
  const { backend, repository } = await storeWithEverySection();
  const bad = await new Store(backend).read(({ quads }) => quads.section.trees.ospg.root);
  const read = backend.readBlocks.bind(backend);
  vi.spyOn(backend, 'readBlocks').mockImplementation((ids) =>
    read(ids).map((block, index) => (ids[index] === bad ? damage(block) : block)),
  );
  expect(await problemsIn(repository)).toBe(`the section quads, tree ospg: block ${bad} ${fault}`);
});

test('verify finds leaked blocks and those about to be freed in error, but lets a draft have its own', async () => {
  const { backend, repository } = await storeWithEverySection();
  const id = backend.reserveIds(1);
  backend.stage('draft', [{ id, bytes: new Uint8Array(8) }], []);
  expect(await problemsIn(repository)).toBe('');

  const used = await new Store(backend).read(({ quads }) => quads.section.trees.spog.root);
  const { version, bytes } = backend.readRoot();
  backend.commit({
    version: version + 1,
    root: bytes,
    blocks: [],
    replaced: [used],
    drafts: ['draft'],
    freeThrough: 0,
  });
  expect(await problemsIn(repository)).toMatch(new RegExp(`listed to be freed: ${used}\n.*leaked.*: ${id}$`));
});
