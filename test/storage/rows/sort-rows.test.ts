import { expect, test } from 'vitest';
import { rowsOf } from '../../../src/storage/rows/rows.js';
import { sortRows } from '../../../src/storage/rows/sort-rows.js';
import { seededRandom } from '../../support/random.js';

const random = seededRandom(1);
const KINDS = {
  constant: () => 7,
  dense: () => random.below(40),
  'dense at the top': () => 2 ** 32 - 1 - random.below(40),
  sparse: () => random.below(40) * 107_374_181,
};
const pairs = Object.keys(KINDS).flatMap((first) => Object.keys(KINDS).map((second) => [first, second]));

test.for(pairs)('rows with a %s and a %s key column sort stably', (kinds) => {
  const rows = random.list(300, (index) => [...kinds.map((kind) => KINDS[kind]()), index]);
  const columnsOf = (list) => [0, 1, 2].map((index) => Uint32Array.from(list, (row) => row[index]));
  const textsOf = (list) => list.map((row) => String(row[2]));
  const expected = rows.toSorted((left, right) => left[0] - right[0] || left[1] - right[1]);
  const sorted = sortRows({ keyColumns: 2 }, rowsOf(columnsOf(rows), textsOf(rows)));
  expect(sorted).toEqual(rowsOf(columnsOf(expected), textsOf(expected)));
});
