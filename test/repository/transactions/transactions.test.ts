import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { CancelledError, DataError, Repository, TimeoutError, TransactionError } from '../../../src/index.js';
import { TEST_STORES } from '../../support/backends.js';
import { rounds, seededRandom } from '../../support/random.js';
import { compact, openRepository, testOnEveryStore } from '../../support/repository.js';
import { scratchDirectory } from '../../support/scratch.js';
import {
  blankNode,
  contents,
  defaultGraph,
  ex,
  label,
  line,
  lines,
  literal,
  numbered,
  quad,
  search,
} from '../support.js';

const [GIN, RUM] = [label('a', 'gin'), label('b', 'rum')];

testOnEveryStore('a transaction reads its own writes, which nobody else sees', {}, async (repository) => {
  const result = await repository.transaction(async (tx) => {
    void tx.add(GIN);
    expect([await tx.has(GIN), await search(tx, 'gin')]).toEqual([true, [':a']]);
    expect([await repository.size(), await search(repository, 'gin')]).toEqual([0, []]);
    await tx.load({ content: '<urn:a> <urn:p> "loaded" .' });
    void tx.add(RUM);
    return 'done';
  });
  expect([result, await repository.size()]).toEqual(['done', 3]);
});

test('a throw and a rollback keep nothing, and end the transaction', async () => {
  const repository = await openRepository();
  const failing = repository.transaction(async (tx) => {
    await tx.add(GIN);
    throw new RangeError('mine');
  });
  await expect(failing).rejects.toBeInstanceOf(RangeError);
  const result = await repository.transaction(async (tx) => {
    await tx.add(GIN);
    tx.rollback();
    await expect(tx.size()).rejects.toThrow(/rolled back/);
    await repository.add(RUM);
    return 7;
  });
  expect([result, await contents(repository)]).toEqual([7, [line(RUM)]]);
});

test('neither a transaction nor its results can be used after its end', async () => {
  const repository = await openRepository();
  await repository.add(numbered(3000));
  const [tx, rows] = await repository.transaction(async (tx) => [tx, await tx.query('SELECT * { ?s ?p ?o }')]);
  for (const use of [() => tx.add(GIN), () => tx.query('ASK {}'), () => tx.match().toArray(), () => rows.toArray()]) {
    await expect(use()).rejects.toBeInstanceOf(TransactionError);
  }
  expect(() => tx.rollback()).toThrow(TransactionError);
});

test('a write that fails after the callback has returned undoes all', async () => {
  const repository = await openRepository();
  const work = async (tx) => {
    await tx.add(GIN);
    tx.update('no SPARQL').catch(() => {});
  };
  await expect(repository.transaction(work)).rejects.toMatchObject({ name: 'QueryError' });
  expect(await repository.size()).toBe(0);
});

testOnEveryStore('a write can take its quads from a read of the same transaction', {}, async (repository) => {
  await repository.transaction(async (tx) => {
    await tx.add(numbered(100));
    for await (const { subject } of tx.match()) await tx.add(quad(subject, ex('seen'), literal(1)));
    await tx.delete(tx.match(null, ex('label')));
  });
  expect([await repository.size(), (await repository.verify()).problems]).toEqual([100, []]);
});

test('concurrent transactions take turns', async () => {
  const repository = await openRepository();
  const count = () => repository.transaction(async (tx) => tx.add(label('n', String(await tx.size()))));
  await Promise.all([count(), count(), count()]);
  expect(await repository.size()).toBe(3);
});

test('on Node, a write on the repository from inside is refused, and one from outside waits', async () => {
  const location = scratchDirectory();
  const repository = await Repository.open({ location });
  onTestFinished(() => repository.close());
  const transaction = repository.transaction(async (tx) => {
    await tx.add(GIN);
    await sleep(30);
    const calls = [
      repository.add(label('c', 'x')),
      repository.transaction(() => {}),
      repository.reindex(),
      repository.close(),
    ];
    await Promise.all(calls.map((call) => expect(call).rejects.toThrow(/would wait for the transaction/)));
  });
  await sleep(10);
  await Promise.all([transaction, repository.add(RUM)]);
  expect(await contents(repository)).toEqual(lines([GIN, RUM]));
});

test('without a tracker of calls, a transaction that waits for another write is rolled back', async () => {
  const repository = await openRepository();
  await expect(repository.transaction(() => repository.add(RUM))).rejects.toThrow(/would wait/);
  const stuck = async (tx) => {
    await tx.add(GIN);
    await repository.add(RUM);
  };
  await expect(repository.transaction(stuck, { idleTimeoutMs: 30 })).rejects.toThrow(/while another write waited/);
  expect(await repository.has(GIN)).toBe(false);
});

test('an idle transaction that holds nobody up goes on', async () => {
  const repository = await openRepository();
  await repository.transaction((tx) => sleep(80).then(() => tx.add(GIN)), { idleTimeoutMs: 10 });
  expect(await repository.has(GIN)).toBe(true);
});

test('a signal or a time limit ends a transaction whose callback never returns', async () => {
  const repository = await openRepository();
  const endless = (tx) => tx.add(GIN).then(() => new Promise(() => {}));
  await expect(repository.transaction(endless, { timeoutMs: 30 })).rejects.toBeInstanceOf(TimeoutError);
  await expect(repository.transaction(endless, { signal: AbortSignal.timeout(30) })).rejects.toBeInstanceOf(
    CancelledError,
  );
  expect(await repository.add(GIN)).toMatchObject({ added: 1 });
});

const SEEDS = Array.from({ length: rounds(1) }, (_, index) => index + 1);
const WORDS = ['gin', 'rum', 'ale', 'port'];

/** Plays random writes on a store and on a map of quads by their text, and compares the two after each. */
function player(random) {
  const resource = () => (random.chance(0.2) ? blankNode(`n${random.below(2)}`) : ex(`s${random.below(12)}`));
  const parts = [
    resource,
    () => ex(`p${random.below(3)}`),
    () => (random.chance(0.5) ? resource() : literal(random.pick(WORDS), random.pick([undefined, 'en']))),
    () => random.pick([defaultGraph(), defaultGraph(), ex('g'), blankNode('n0')]),
  ];
  const anyQuads = () => random.list(random.pick([1, 3, 120]), () => quad(...parts.map((part) => part())));
  const anyPattern = () => parts.map((part) => (random.chance(0.4) ? part() : null));
  const matching = (naive, pattern) =>
    [...naive.values()].filter(({ subject, predicate, object, graph }) =>
      [subject, predicate, object, graph].every((term, position) => pattern[position]?.equals(term) ?? true),
    );

  const writes = [
    async (store, naive, quads = anyQuads()) => {
      const before = naive.size;
      for (const quad of quads) naive.set(line(quad), quad);
      expect((await store.add(random.chance(0.5) ? quads : quads.values())).added).toBe(naive.size - before);
    },
    async (store, naive, quads = anyQuads()) => {
      expect((await store.delete(quads)).removed).toBe(quads.filter((quad) => naive.delete(line(quad))).length);
    },
    async (store, naive, pattern = anyPattern()) => {
      for (const quad of matching(naive, pattern)) naive.delete(line(quad));
      await store.deleteMatches(...pattern);
    },
    async (store) => {
      const halfDone = 'CLEAR ALL; INSERT DATA { <urn:x> <urn:y> "gin" }; COPY <urn:none> TO <urn:g>';
      await expect(store.update(halfDone)).rejects.toThrow(/no graph/);
    },
    (store) => expect(store.add([...numbered(300), {}])).rejects.toBeInstanceOf(DataError),
  ];

  async function compare(store, naive) {
    expect(await contents(store)).toEqual(lines(naive.values()));
    const pattern = anyPattern();
    const expected = matching(naive, pattern);
    expect(lines(await store.match(...pattern).toArray())).toEqual(lines(expected));
    expect(await store.countQuads(...pattern)).toBe(expected.length);
    const [some] = anyQuads();
    expect(await store.has(some)).toBe(naive.has(line(some)));
    const word = random.pick(WORDS);
    const found = [...naive.values()].filter(({ object }) => object.value === word);
    expect(await search(store, word)).toEqual([...new Set(found.map(({ subject }) => compact(subject)))].sort());
  }

  return {
    compare,
    async step(store, naive) {
      await random.pick([writes[0], ...writes])(store, naive);
      await compare(store, naive);
    },
  };
}

test.each(TEST_STORES.flatMap((store) => SEEDS.map((seed) => [seed, store.name, store])))(
  'random writes and transactions equal a naive set (seed %i, %s)',
  async (seed, _, store) => {
    const random = seededRandom(seed);
    const { step, compare } = player(random);
    const repository = await openRepository({ store });
    let naive = new Map();
    for (let round = 0; round < 5; round++) {
      await step(repository, naive);
      const draft = new Map(naive);
      await repository.transaction(async (tx) => {
        for (let count = random.below(6); count > 0; count--) await step(tx, draft);
        await compare(repository, naive);
        if (random.chance(0.3)) tx.rollback();
        else naive = draft;
      });
      await compare(repository, naive);
    }
    expect((await repository.verify()).problems).toEqual([]);
  },
);
