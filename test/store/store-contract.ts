/** What a store does on every back end. It also runs in a browser, so it uses nothing of Node. */
import { expect, test } from 'vitest';
import { Deadline } from '../../src/base/deadline.js';
import { CancelledError, TimeoutError } from '../../src/base/errors.js';
import { literal, namedNode } from '../../src/rdf/terms.js';
import { treesOf } from '../../src/storage/section.js';
import { fromOrder, TRIPLE_ORDERS } from '../../src/store/quads/quad-orders.js';
import { FIRST_LOCAL_ID, NO_TERM } from '../../src/store/terms/dictionary.js';
import { rounds, seededRandom } from '../support/random.js';
import {
  countReachedBlocks,
  insert,
  insertLines,
  linesIn,
  linesOf,
  numberedLines,
  openStore,
  quadOf,
  SMALL,
} from './helpers.js';

const POSITIONS = ['subject', 'predicate', 'object', 'graph'];

/** `words` has a word or nothing for each position. The default graph is the empty word. */
async function idPattern(snapshot, words) {
  const pattern = {};
  for (const [position, word] of words.entries()) {
    if (word === undefined) continue;
    const [id] = await snapshot.idsOf([position === 2 ? literal(word) : namedNode(word)]);
    pattern[POSITIONS[position]] = word === '' ? NO_TERM : id || FIRST_LOCAL_ID;
  }
  return pattern;
}

function naiveMatches(lines, words) {
  const fits = (line) =>
    words.every((word, position) => word === undefined || word === (line.split(' ')[position] ?? ''));
  return [...lines].filter(fits).sort();
}

function leavesInMemory(link) {
  if (typeof link !== 'object') return 0;
  return link.children.length === 0 ? 1 : link.children.reduce((total, child) => total + leavesInMemory(child), 0);
}

async function failAfter(transaction, lines) {
  await insertLines(transaction, lines);
  throw new Error('changed my mind');
}

export function testStoreOn(create, small = SMALL) {
  async function setUp(options = small) {
    const backend = await create();
    const store = openStore(backend, options);
    const leakedBlocks = async () => {
      await backend.free((await backend.readRoot()).version);
      return (await backend.countBlocks()) - (await countReachedBlocks(store));
    };
    return { backend, store, leakedBlocks };
  }

  test('agrees with a plain set on random writes, matches and diffs', async () => {
    const random = seededRandom(7);
    const words = () => [
      `s${random.below(12)}`,
      `p${random.below(3)}`,
      `o${random.below(6)}`,
      random.pick(['', 'g', 'h']),
    ];
    const someLines = () => random.list(random.below(50), () => words().join(' ').trim());
    const somePattern = () => words().map((word) => (random.chance(0.4) ? word : undefined));
    const { store, leakedBlocks } = await setUp();
    const expected = new Set();

    for (let round = 0; round < rounds(5); round++) {
      const [earlier, earlierLines] = [await store.lease(), new Set(expected)];
      const [inserted, removed, cleared] = [someLines(), someLines(), random.chance(0.3) ? somePattern() : undefined];
      await store.write(async (transaction) => {
        await insertLines(transaction, inserted);
        await transaction.removeQuads(removed.map(quadOf));
        if (cleared) await transaction.removeMatches(await idPattern(transaction.snapshot, cleared));
      });
      for (const line of inserted) expected.add(line);
      for (const line of [...removed, ...(cleared ? naiveMatches(expected, cleared) : [])]) expected.delete(line);

      await store.read(async (snapshot) => {
        for (const pattern of [[], ...random.list(6, somePattern)]) {
          expect(await linesIn(snapshot, await idPattern(snapshot, pattern))).toEqual(naiveMatches(expected, pattern));
        }
        const replayed = new Set(earlierLines);
        for await (const changes of snapshot.quads.changesSince(earlier.snapshot.quads)) {
          for (const line of await linesOf(snapshot, changes.removed)) expect(replayed.delete(line)).toBe(true);
          for (const line of await linesOf(snapshot, changes.added)) replayed.add(line);
        }
        expect(replayed).toEqual(expected);
        const graphs = await snapshot.dictionary.termsOf(await snapshot.quads.namedGraphs());
        const usedGraphs = new Set([...expected].flatMap((line) => line.split(' ')[3] ?? []));
        expect(new Set(graphs.map((graph) => graph.value))).toEqual(usedGraphs);
      });
      expect(await linesIn(earlier.snapshot)).toEqual([...earlierLines].sort());
      earlier.release();
    }
    expect(await leakedBlocks()).toBe(0);
  });

  test('counts only the quads that really come and go', async () => {
    const { store } = await setUp();
    await insert(store, ['a p x', 'b p x']);
    const counts = await store.write(async (transaction) => {
      await insertLines(transaction, ['a p x', 'c p x', 'c p x']);
      await transaction.removeQuads(['b p x', 'z p x', 'a p x unknownGraph'].map(quadOf));
      return transaction.counts;
    });
    expect(counts).toEqual({ added: 1, removed: 1 });
    expect(await store.read(linesIn)).toEqual(['a p x', 'c p x']);
  });

  test('shows a large write to itself alone, although its blocks have been spilled', async () => {
    const { backend, store, leakedBlocks } = await setUp();
    await store.write(async (transaction) => {
      await insertLines(transaction, numberedLines(110));
      expect(await backend.countBlocks()).toBeGreaterThan(0);
      expect(await linesIn(transaction.snapshot)).toEqual(numberedLines(110));
      expect(await store.read(linesIn)).toEqual([]);
    });
    expect(await store.read(linesIn)).toEqual(numberedLines(110));
    expect(await leakedBlocks()).toBe(0);
  });

  test('loads scattered and repeated quads in several steps, or none of them if it fails', async () => {
    const { store, leakedBlocks } = await setUp();
    const random = seededRandom(5);
    const lines = random.list(500, () => `s${random.below(60)} p o${random.below(30)}${random.pick(['', ' g'])}`);
    await insert(store, lines.slice(0, 50));
    await expect(store.write((transaction) => failAfter(transaction, lines))).rejects.toThrow('my mind');
    expect(await store.read(linesIn)).toEqual([...new Set(lines.slice(0, 50))].sort());
    await insert(store, lines);
    await store.read(async (snapshot) => {
      for (const order of TRIPLE_ORDERS) {
        const found = [];
        for await (const rows of snapshot.quads.tree(order).scan()) {
          found.push(...(await linesOf(snapshot, fromOrder(order, rows))));
        }
        expect(found.sort()).toEqual([...new Set(lines)].sort());
      }
    });
    expect(await leakedBlocks()).toBe(0);
  });

  test('holds few leaves in memory during the first change of a new store', async () => {
    const { store, leakedBlocks } = await setUp({ ...small, quadsPerStep: 1000 });
    await store.write(async (transaction) => {
      await insertLines(transaction, numberedLines(100));
      for (const { root } of treesOf(transaction.snapshot.sections)) {
        expect(leavesInMemory(root)).toBeLessThanOrEqual(small.nodeLimits.heldLeaves);
      }
    });
    expect(await store.read(linesIn)).toEqual(numberedLines(100));
    expect(await leakedBlocks()).toBe(0);
  });

  test('holds few leaves in memory during a change that is scattered over the store', async () => {
    const { store, leakedBlocks } = await setUp({ ...small, quadsPerStep: 1000 });
    const lines = numberedLines(400);
    const scattered = lines.filter((_, index) => index % 4 === 0).map((line) => `${line}b`);
    await insert(store, lines);
    await store.write(async (transaction) => {
      await insertLines(transaction, scattered);
      for (const { root } of treesOf(transaction.snapshot.sections)) {
        expect(leavesInMemory(root)).toBeLessThanOrEqual(small.nodeLimits.heldLeaves);
      }
      // This replaces leaves that the first change has staged.
      await transaction.removeQuads(scattered.slice(50).map(quadOf));
    });
    expect(await store.read(linesIn)).toEqual([...lines, ...scattered.slice(0, 50)].sort());
    expect(await leakedBlocks()).toBe(0);
  });

  test('ends a waiting write at its time limit, while the one before it still runs', async () => {
    const { store } = await setUp();
    let finishFirst;
    const gate = new Promise((resolve) => (finishFirst = resolve));
    const first = store.write((transaction) => gate.then(() => insertLines(transaction, ['a p x'])));
    const deadline = new Deadline({ timeoutMs: 1 });
    const late = store.write((transaction) => insertLines(transaction, ['b p x']), { deadline });
    const patient = insert(store, ['c p x']);
    await expect(late).rejects.toThrow(TimeoutError);
    finishFirst();
    await Promise.all([first, patient]);
    expect(await store.read(linesIn)).toEqual(['a p x', 'c p x']);
  });

  test('keeps nothing of a write that fails', async () => {
    const { store, leakedBlocks } = await setUp();
    await insert(store, ['a p x']);
    await expect(store.write((transaction) => failAfter(transaction, numberedLines(70)))).rejects.toThrow('my mind');
    expect(await store.read(linesIn)).toEqual(['a p x']);
    expect(await store.read(({ dictionary }) => dictionary.size)).toBe(3);
    expect(await leakedBlocks()).toBe(0);
  });

  test('keeps nothing of a write that is cancelled', async () => {
    const { store } = await setUp();
    const controller = new AbortController();
    const work = async (transaction) => {
      await insertLines(transaction, ['a p x']);
      controller.abort();
      await insertLines(transaction, ['b p x']);
    };
    await expect(store.write(work, { deadline: new Deadline(controller) })).rejects.toThrow(CancelledError);
    expect(await store.read(linesIn)).toEqual([]);
  });

  test.for([3, 45])('commits the writes of %i quads that are chained around a failing one', async (size) => {
    const { store, leakedBlocks } = await setUp();
    const outcomes = await Promise.allSettled([
      insert(store, numberedLines(size)),
      store.write((transaction) => failAfter(transaction, numberedLines(size, 1000))),
      insert(store, numberedLines(size, size)),
      store.write((transaction) => transaction.snapshot.quads.size),
    ]);
    expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled', 'fulfilled']);
    expect(outcomes[3].value).toBe(2 * size);
    expect(await store.read(linesIn)).toEqual(numberedLines(2 * size));
    expect(await leakedBlocks()).toBe(0);
  });

  test('tells a write whose commit fails, and takes the next', async () => {
    const { backend, store, leakedBlocks } = await setUp();
    const { commit } = backend;
    backend.commit = () => Promise.reject(new Error('the disk is full'));
    await expect(insert(store, numberedLines(50))).rejects.toThrow('the disk is full');
    backend.commit = commit;
    await insert(store, ['a p x']);
    expect(await store.read(linesIn)).toEqual(['a p x']);
    expect(await leakedBlocks()).toBe(0);
  });

  test('finishes waiting writes when it closes, and refuses later ones', async () => {
    const { store } = await setUp();
    const waiting = insert(store, ['a p x']);
    await store.close();
    await expect(waiting).resolves.toBeUndefined();
    await expect(insert(store, ['b p x'])).rejects.toThrow('the store is closed');
  });
}
