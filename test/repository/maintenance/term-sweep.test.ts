import { expect, test } from 'vitest';
import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { TINY_LIMITS } from '../../support/backends.js';
import { seededRandom } from '../../support/random.js';
import { openRepository, query, rowsOf, testOnEveryStore, update } from '../../support/repository.js';
import { EVERY_INDEX, everythingIn, item, items, storeWithEverySection } from './every-section.js';

const EAGER = { termsPerSweepStep: 10 };

testOnEveryStore(
  'sweeps change no answer, also when terms come back',
  { model: EVERY_INDEX, ...EAGER },
  async (swept) => {
    const unswept = await openRepository({ model: EVERY_INDEX });
    const random = seededRandom(5);
    for (let round = 0; round < 10; round++) {
      const data = random.list(4, () => item(random.below(12))).join('\n');
      const text = round === 6 ? 'CLEAR ALL' : `${random.pick(['INSERT', 'DELETE'])} DATA { ${data} }`;
      await Promise.all([update(swept, text), update(unswept, text), round % 4 === 0 && swept.reindex()]);
      const sum = 'SELECT (SUM(?size) AS ?sum) { ?s :size ?size }';
      expect(await rowsOf(swept, sum)).toEqual(await rowsOf(unswept, sum));
      expect(await everythingIn(swept)).toEqual(await everythingIn(unswept));
    }
    expect((await swept.verify()).problems).toEqual([]);
    expect((await swept.status()).terms).toBeLessThan((await unswept.status()).terms);
  },
);

test('ever new terms do not grow the store, even if each write has a process of its own', async () => {
  const backend = new MemoryBackend();
  const blocks = [];
  for (let round = 1; round <= 24; round++) {
    const repository = await openRepository({ backend, nodeLimits: TINY_LIMITS, termsPerSweepStep: 60 });
    await update(
      repository,
      `DELETE DATA { ${items(5 * round - 5, 5 * round)} }; INSERT DATA { ${items(5 * round, 5 * round + 5)} }`,
    );
    expect((await repository.status()).terms).toBeLessThan(160);
    await repository.close();
    blocks.push(backend.countBlocks());
  }
  expect(Math.max(...blocks.slice(12))).toBeLessThan(1.2 * Math.max(...blocks.slice(0, 12)));
});

test('a sweep keeps the terms of the corpus, and a result that is still being read keeps its own', async () => {
  const { repository } = await storeWithEverySection(EAGER);
  const earlier = await query(repository, 'SELECT ?o { { ?s :size ?o } UNION { ?s :label ?o } }');
  await update(repository, 'CLEAR ALL');
  await expect.poll(async () => (await repository.status()).terms).toBe(1);
  expect(await earlier.toArray()).toHaveLength(36);

  await update(repository, 'INSERT DATA { :bee a :Insect }');
  const mentioned = 'SELECT ?e { ?t ql:contains-word "bees" ; ql:contains-entity ?e }';
  expect(await rowsOf(repository, mentioned)).toEqual([{ e: ':bee' }]);
});

test('an index that is being built can still read the terms of quads that go meanwhile', async () => {
  const { repository } = await storeWithEverySection(EAGER);
  let cleared;
  await repository.reindex({ onProgress: () => (cleared ??= update(repository, 'CLEAR ALL')) });
  await cleared;
  await expect.poll(async () => (await repository.status()).terms).toBe(1);
  expect((await repository.verify()).problems).toEqual([]);
});
