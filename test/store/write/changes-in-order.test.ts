import { expect, test } from 'vitest';
import { rowsOf } from '../../../src/storage/rows/rows.js';
import { changesInOrder } from '../../../src/store/write/changes-in-order.js';

const range = (length) => Array.from({ length }, (_, number) => number);
const quadsOf = (numbers) =>
  rowsOf([(n) => n >> 4, () => 1, (n) => n & 15, () => 0].map((idOf) => Uint32Array.from(numbers, idOf)));
const numbersOf = ({ size, columns }) => range(size).map((row) => columns[0][row] * 16 + columns[2][row]);
const sorted = (numbers) => numbers.toSorted((left, right) => left - right);

const shapes = {
  overlapping: (part, side) => range(300).filter((n) => n % (part + 2) === side),
  apart: (part, side) => range(40).map((n) => n + 40 * part + 7 * side),
  equal: () => range(50),
  'partly empty': (part, side) => range(part * side * 9),
};

test.each(Object.keys(shapes))('parts that are %s become bounded steps that share no quad', (shape) => {
  const parts = range(6).map((part) => ({
    remove: quadsOf(shapes[shape](part, 0)),
    insert: quadsOf(shapes[shape](part, 1)),
  }));
  const steps = [...changesInOrder(parts, 24)];
  for (const side of ['remove', 'insert']) {
    const all = (changes) => sorted(changes.flatMap((change) => numbersOf(change[side])));
    expect(all(steps)).toEqual(all(parts));
  }
  let highest = -1;
  for (const { remove, insert } of steps) {
    const numbers = sorted([...numbersOf(remove), ...numbersOf(insert)]);
    expect(numbers.length).toBeLessThan(3 * 24);
    expect(numbers[0]).toBeGreaterThan(highest);
    highest = numbers.at(-1);
  }
});
