import { expect, test } from 'vitest';
import { inChunks, readLines } from './helpers.js';

const line = (text) => `<urn:s> <urn:p> "${text}"`;
const bytes = (text, encoding) => Buffer.from(`#${' '.repeat(300)}\n${line(text)} .\n`, encoding);

test.each([
  { name: 'Latin-1', charset: 'ISO-8859-1', content: bytes('café é', 'latin1'), text: 'café é' },
  { name: 'windows-1252', charset: '"windows-1252"', content: bytes('\x80', 'latin1'), text: '€' },
  { name: 'Cyrillic', charset: 'windows-1251', content: bytes('\xE4\xE0', 'latin1'), text: 'да' },
  { name: 'UTF-8 that is labelled Latin-1', charset: 'ISO-8859-1', content: bytes('é😀', 'utf8'), text: 'é😀' },
  { name: 'UTF-8 under a label that names no encoding', charset: 'binary', content: bytes('é', 'utf8'), text: 'é' },
])('a media type with a charset reads $name', async ({ charset, content, text }) => {
  for (const length of [1, 1000]) {
    const source = { content: inChunks(content, length), mediaType: `text/turtle; charset=${charset}` };
    expect(await readLines(source)).toEqual([line(text)]);
  }
});

test('Latin-1 that is labelled UTF-8 is refused', async () => {
  const source = { content: bytes('é', 'latin1'), mediaType: 'text/turtle; charset=utf-8' };
  await expect(readLines(source)).rejects.toThrow(/not UTF-8/);
});
