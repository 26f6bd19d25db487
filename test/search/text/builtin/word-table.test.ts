import { expect, test } from 'vitest';
import { WordTable } from '../../../../src/search/text/builtin/write/word-table.js';
import { seededRandom } from '../../../support/random.js';

test('a word table numbers words as they arrive, and sorts them by code unit', () => {
  const random = seededRandom(1);
  const pieces = ['a', 'b', 'abcdefg', '\u007f', '\u0080', '\u07ff', '\u0800', '\u0841', '\uffee', '😀'];
  const words = random.list(3000, () => random.list(1 + random.below(5), () => random.pick(pieces)).join(''));
  const distinct = [...new Set(words)];
  const table = new WordTable();
  expect(words.map((word) => distinct[table.numberOf(word)])).toEqual(words);
  expect(Array.from(table.sortedNumbers(), (number) => distinct[number])).toEqual(distinct.toSorted());
});
