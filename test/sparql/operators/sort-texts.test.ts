import { afterEach, expect, test, vi } from 'vitest';
import { firstRowsByText } from '../../../src/sparql/operators/sorting/sort-texts.js';
import { seededRandom } from '../../support/random.js';

afterEach(() => vi.restoreAllMocks());

const random = seededRandom(3);
const texts = ['a', ...random.list(3000, () => `shared ${random.below(1500)}`), 'z'];

test.each([
  { direction: 1, limit: 40 },
  { direction: -1, limit: 40 },
  { direction: 1, limit: 2500 },
  { direction: 1, limit: 40, isUnlucky: true },
])('the first texts and their ties come in order: %o', ({ direction, limit, isUnlucky }) => {
  // Its sample has nothing but the very first text.
  if (isUnlucky) vi.spyOn(Math, 'random').mockReturnValue(0);
  const compare = (left, right) =>
    direction * (Number(texts[left] > texts[right]) - Number(texts[left] < texts[right]));
  const all = [...texts.keys()].sort(compare).map((row) => texts[row]);
  const first = Array.from(
    firstRowsByText({ texts, direction, compare, checkDeadline() {} }, limit),
    (row) => texts[row],
  );

  expect(first).toEqual(all.slice(0, first.length));
  expect(first.length).toBeGreaterThan(all.lastIndexOf(all[limit - 1]));
});
