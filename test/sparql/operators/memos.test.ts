import { expect, test } from 'vitest';
import { Deadline } from '../../../src/base/deadline.js';
import { IdTestMemo } from '../../../src/sparql/functions/columns/id-test-memo.js';
import { MemoryBudget } from '../../../src/sparql/memory-budget.js';
import { SeenRows } from '../../../src/sparql/operators/tables/seen-rows.js';
import { TupleMemo } from '../../../src/sparql/operators/tables/tuple-memo.js';
import { seededRandom } from '../../support/random.js';

test('ids that share a slot keep their own outcomes, and most repeats are not tested again', async () => {
  const random = seededRandom(1);
  const memo = new IdTestMemo();
  const outcomesOf = (ids) => Uint8Array.from(ids, (id) => id % 3);
  let tested = 0;
  for (let batch = 0; batch < 30; batch++) {
    const ids = Uint32Array.from(random.list(500, () => random.below(50) + (random.chance(0.1) ? 2 ** 31 : 0)));
    const outcomes = await memo.outcomesOf(ids, async (unknown) => {
      tested += unknown.length;
      return outcomesOf(unknown);
    });
    expect(outcomes).toEqual(outcomesOf(ids));
  }
  expect(tested).toBeLessThan(7500);
});

test('a row is new once, before and after a bitmap takes over, be its id stored or not', () => {
  const random = seededRandom(2);
  const seen = new SeenRows(1, 2000, { held: new MemoryBudget().hold('a test'), deadline: new Deadline() });
  const model = new Set();
  for (const size of [20, 50, 300, 1, 900, 900]) {
    const ids = random.list(size, () => (random.chance(0.1) ? 2 ** 31 + random.below(90) : random.below(2100)));
    const expected = ids.flatMap((id, row) => (model.size < model.add(id).size ? [row] : []));
    expect([...seen.addNew([Uint32Array.from(ids)], size)]).toEqual(expected);
  }
});

test.each([
  { name: 'repeat', tupleAt: (row) => row % 1000 },
  { name: 'repeat, but are too many to keep', tupleAt: (row) => row >> 1 },
  { name: 'never repeat', tupleAt: (row) => row },
])('tuples that $name get their own results', async ({ tupleAt }) => {
  const memo = new TupleMemo();
  let wrong = 0;
  for (let start = 0; start < 150_000; start += 5000) {
    const ids = new Uint32Array(5000).map((_, row) => tupleAt(start + row));
    const results = await memo.resultsOf([ids], ids.length, async (rows) => rows.map((row) => 2 * ids[row]));
    wrong += ids.filter((id, row) => results[row] !== 2 * id).length;
  }
  expect(wrong).toBe(0);
});
