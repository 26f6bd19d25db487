import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { CancelledError, Repository, UsageError } from '../../../src/index.js';
import { DEFAULT_GRAPH } from '../../../src/rdf/terms.js';
import { MOST_WAITING_VERSIONS } from '../../../src/repository/events/backlog.js';
import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { scratchDirectory } from '../../support/scratch.js';
import { ex, linesOf, manyTriples, nextOf, openRepository } from './support.js';

const changeOf = ({ added, removed }) => ({ added: linesOf(added), removed: linesOf(removed) });

test('each commit after the start gives the quads that match and really changed', async () => {
  const repository = await openRepository();
  await repository.update('INSERT DATA { e:a e:p 0 }');
  const events = await repository.subscribe({ predicate: ex('p'), object: null });
  await repository.update('INSERT DATA { e:a e:p 0, 1; e:q 2. GRAPH e:g { e:b e:p 3 } }');
  await repository.update('INSERT DATA { e:a e:q 4 }');
  await repository.update('DELETE DATA { e:a e:p 1, 9 }');
  expect(changeOf(await nextOf(events))).toEqual({ added: ['a p 1', 'b p 3 g'], removed: [] });
  const last = await nextOf(events);
  expect(changeOf(last)).toEqual({ added: [], removed: ['a p 1'] });
  expect(last).toMatchObject({ type: 'change', version: events.version + 3, isLast: true });
});

test('a write that fails or is rolled back gives no event', async () => {
  const repository = await openRepository();
  const events = await repository.subscribe({ graph: DEFAULT_GRAPH });
  await expect(repository.update('INSERT DATA { e:a e:p 1 }; LOAD <http://e/nothing>')).rejects.toThrow();
  await expect(repository.load([{ name: 'bad.ttl', content: '<http://e/a> <http://e/p> 2 . oops' }])).rejects.toThrow();
  const rolledBack = repository.transaction(async (transaction) => {
    await transaction.update('INSERT DATA { e:a e:p 5 }');
    throw new Error('no');
  });
  await expect(rolledBack).rejects.toThrow('no');
  await repository.update('INSERT DATA { e:a e:p 3. GRAPH e:g { e:a e:p 4 } }');
  expect(changeOf(await nextOf(events))).toEqual({ added: ['a p 3'], removed: [] });
});

test('a large change comes in pieces', async () => {
  const repository = await openRepository();
  const events = await repository.subscribe();
  await repository.load([manyTriples(2500)]);
  const pieces = [await nextOf(events), await nextOf(events), await nextOf(events)];
  expect(pieces.map(({ added, isLast }) => [added.length, isLast])).toEqual([
    [1000, false],
    [1000, false],
    [500, true],
  ]);
});

test('a reader that is far behind gets the last commits as one change', async () => {
  const repository = await openRepository();
  const events = await repository.subscribe();
  for (let n = 0; n < MOST_WAITING_VERSIONS + 4; n++) await repository.update(`INSERT DATA { e:a e:p e:o${n} }`);
  const sizes = [];
  for (let n = 0; n < MOST_WAITING_VERSIONS; n++) sizes.push((await nextOf(events)).added.length);
  expect(sizes).toEqual([...Array(MOST_WAITING_VERSIONS - 1).fill(1), 5]);
});

test('a stalled reader lets go of old blocks, is told so, and goes on', async () => {
  const backend = new MemoryBackend();
  const repository = await openRepository({ backend, limits: { stallTime: 20 } });
  const events = await repository.subscribe();
  const node = await repository.observeNode(ex('a'));
  await nextOf(node);
  await repository.load([manyTriples(2500)]);
  expect((await nextOf(events)).isLast).toBe(false);
  await repository.update('INSERT DATA { e:a e:p 1 }');
  await sleep(60);
  for (let n = 0; n < 30; n++) await repository.update(`INSERT DATA { e:b e:p ${n} }`);
  const blocksOfOneCommit = 40;
  expect(backend.inventory().listed.length).toBeLessThan(blocksOfOneCommit);

  expect(await nextOf(events)).toMatchObject({ type: 'reset', added: [], removed: [] });
  expect(linesOf((await nextOf(node)).quads)).toEqual(['a p 1']);
  await repository.update('INSERT DATA { e:a e:p 2 }');
  expect(changeOf(await nextOf(events)).added).toEqual(['a p 2']);
});

test('a signal, a break and a listener that throws each end only their own subscription', async () => {
  const repository = await openRepository();
  const controller = new AbortController();
  const aborted = (await repository.subscribe({}, { signal: controller.signal })).next();
  controller.abort();
  expect((await aborted).done).toBe(true);
  await expect(repository.subscribe({}, { signal: controller.signal })).rejects.toThrow(CancelledError);

  const [failing, other] = [await repository.subscribe(), await repository.subscribe()];
  const listening = (async () => {
    for await (const event of failing) throw new Error(`at ${event.type}`);
  })().catch((error) => error.message);
  await repository.update('INSERT DATA { e:a e:p 1 }');
  expect(await listening).toBe('at change');
  expect((await failing.next()).done).toBe(true);
  expect(changeOf(await nextOf(other)).added).toEqual(['a p 1']);
});

test('closing gives a reader the last commits, and ends the others', async () => {
  const repository = await openRepository();
  const [read, unread] = [await repository.subscribe(), await repository.subscribe()];
  const seen = [];
  const listening = (async () => {
    for await (const { added } of read) seen.push(...linesOf(added));
  })();
  await repository.update('INSERT DATA { e:a e:p 1 }');
  await repository.close();
  await listening;
  expect(seen).toEqual(['a p 1']);
  expect((await unread.next()).done).toBe(true);
  await expect(repository.subscribe()).rejects.toThrow('closed');
});

test('a node gives its present quads, and then each new state', async () => {
  const repository = await openRepository();
  const states = await repository.observeNode(ex('a'));
  expect((await nextOf(states)).quads).toEqual([]);
  const next = nextOf(states);
  await repository.update('INSERT DATA { e:b e:p e:a }');
  await repository.update('INSERT DATA { e:a e:p 1. GRAPH e:g { e:a e:p 2 } }');
  expect(linesOf((await next).quads)).toEqual(['a p 1', 'a p 2 g']);
  const inGraph = await repository.observeNode('http://e/a', { graph: ex('g') });
  expect(linesOf((await nextOf(inGraph)).quads)).toEqual(['a p 2 g']);
});

test('a repository that is open for reading follows the writer', async () => {
  const location = scratchDirectory();
  const writer = await openRepository({ location });
  const reader = await Repository.open({ location, readOnly: true });
  const events = await reader.subscribe({ subject: ex('a') });
  await writer.update('INSERT DATA { e:a e:p 1. e:b e:p 2 }');
  expect(changeOf(await nextOf(events)).added).toEqual(['a p 1']);
  await reader.close();
});

test('what is no pattern or no node is refused', async () => {
  const repository = await openRepository();
  await expect(repository.subscribe({ subject: 'http://e/a' })).rejects.toThrow(UsageError);
  await expect(repository.subscribe(ex('a'))).rejects.toThrow('got a term');
  await expect(repository.observeNode(undefined)).rejects.toThrow('node to observe');
});
