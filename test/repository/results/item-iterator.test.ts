import { expect, test } from 'vitest';
import { ItemIterator } from '../../../src/repository/results/item-iterator.js';

async function* batchesOf(batches, onEnd = () => {}) {
  try {
    yield* batches;
  } finally {
    onEnd();
  }
}

test('calls that do not wait for each other get the items in order', async () => {
  const items = new ItemIterator(batchesOf([['a', 'b'], [], ['c']]));
  const steps = await Promise.all([1, 2, 3, 4].map(() => items.next()));
  expect(steps.map(({ done, value }) => (done ? 'end' : value))).toEqual(['a', 'b', 'c', 'end']);
});

test('leaving a loop closes the source, and gives no more items', async () => {
  let hasEnded = false;
  const items = new ItemIterator(batchesOf([['a', 'b'], ['c']], () => (hasEnded = true)));
  for await (const item of items) if (item === 'a') break;
  expect(hasEnded).toBe(true);
  expect((await items.next()).done).toBe(true);
});
