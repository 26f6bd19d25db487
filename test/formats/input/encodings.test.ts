import { expect, test } from 'vitest';
import { inChunks, readLines } from '../helpers.js';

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

test.each(['a.nt', 'a.ttl'])('%s may escape a character as a surrogate pair, unless strict', async (name) => {
  const source = { name, content: String.raw`<urn:s> <urn:p> "\uD83D\ude00 \\uD83D\\uDE00" .` };
  expect(await readLines(source)).toEqual([line(String.raw`😀 \\uD83D\\uDE00`)]);
  await expect(readLines(source, { strict: true })).rejects.toThrow(/is a surrogate/);
  await expect(readLines({ name, content: String.raw`<urn:s> <urn:p> "\\uD83D\uDE00" .` })).rejects.toThrow(
    /uDE00 is a/,
  );
});

test('a byte order mark inside Turtle is named', async () => {
  const content = '@prefix : <urn:> .\n\uFEFF@prefix b: <urn:b> .';
  await expect(readLines({ name: 'a.ttl', content })).rejects.toThrow(/^a.ttl:2:1: a byte order mark/);
});
