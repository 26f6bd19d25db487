import { expect, test } from 'vitest';
import { wrapText } from '../../src/workbench/components/drawing/wrap-text.js';

test.each([
  ['keeps what fits', 'ab cd', ['ab cd']],
  ['breaks at a space', 'ab cde f', ['ab', 'cde f']],
  ['breaks a long word', 'abcdefg', ['abcde', 'fg']],
  ['cuts what is left over', 'abcde fghij k', ['abcde', 'fghi…']],
  ['keeps a character whole', '😀😀😀', ['😀😀', '😀']],
])('wrapText %s', (_name, text, lines) => {
  expect(wrapText(text, (line) => line.length <= 5, 2)).toEqual(lines);
});
