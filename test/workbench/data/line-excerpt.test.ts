import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { lineExcerpt } from '../../../src/workbench/pages/data/upload/line-excerpt.js';

test.each([
  { name: 'marks the column', parts: ['one\ntwo\nthree'], at: [2, 2], expected: ['t', 'w', 'o'] },
  {
    name: 'takes a split CRLF for one break',
    parts: ['a\r', '\nb\rcd', 'e\nf'],
    at: [3, 3],
    expected: ['cd', 'e', ''],
  },
  { name: 'marks nothing without a column', parts: ['a\nbc'], at: [2], expected: ['', '', 'bc'] },
  { name: 'keeps an emoji whole', parts: ['a😀b'], at: [1, 2], expected: ['a', '😀', 'b'] },
  {
    name: 'cuts a long line on both sides',
    parts: [`${'a'.repeat(500)}!${'b'.repeat(500)}`],
    at: [1, 501],
    expected: [`…${'a'.repeat(60)}`, '!', `${'b'.repeat(59)}…`],
  },
  { name: 'gives nothing past the end', parts: ['a\nb'], at: [7, 1], expected: undefined },
  { name: 'gives nothing for a compressed file', parts: [gzipSync('a\nb')], at: [1, 1], expected: undefined },
])('$name', async ({ parts, at, expected }) => {
  const excerpt = await lineExcerpt(new Blob(parts), ...at);
  expect(excerpt && [excerpt.before, excerpt.at, excerpt.after]).toEqual(expected);
});
