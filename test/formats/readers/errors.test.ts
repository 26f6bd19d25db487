import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { DataError } from '../../../src/base/errors.js';
import { FIRST_LINE } from '../../../src/storage/backup/frames.js';
import { inChunks, readQuads } from '../helpers.js';

const GOOD_LINE = '<x:a> <x:p> <x:b> .\r\n';

async function errorOf(source, options = {}) {
  const error = await readQuads(source, options).catch((error) => error);
  expect(error).toBeInstanceOf(DataError);
  return error;
}

describe.each(['a.nt', 'a.ttl'])('%s', (file) => {
  test.each([
    { name: 'a space in an IRI', line: '<x:a> <x:p q> <x:b> .', column: 11, cause: 'cannot contain a space' },
    { name: 'an unclosed IRI', line: '<x:a> <x:p <x:b> .', column: 7, cause: 'not closed with ">"' },
    { name: 'an unclosed string', line: '<x:a> <x:p> "b .\n', column: 13, cause: 'string is not closed' },
    { name: 'a bad escape', line: '<x:a> <x:p> "C:\\data" .', column: 16, cause: '"\\d" is not a valid escape' },
    { name: 'an escaped surrogate', line: '<x:a> <x:p> "\\uD800" .', column: 14, cause: 'surrogate' },
    { name: 'a missing last dot', line: '<x:a> <x:p> <x:b>', column: 18, cause: '"."' },
    { name: 'a triple term', line: '<x:a> <x:p> <<( <a> <p> <b> )>> .', column: 13, cause: 'RDF-star' },
    { name: 'a base direction', line: '<x:a> <x:p> "b"@en--ltr .', column: 19, cause: 'base direction' },
    { name: 'Latin-1', line: '<x:a> <x:p> "café" .', column: 17, cause: 'not UTF-8' },
    { name: 'a character cut by the end', line: '# \xC3', column: 3, cause: 'not UTF-8' },
    { name: 'a control character', line: '\x1B[2J', column: 1, cause: '001B' },
    { name: 'a relative IRI when strict', line: '<x:a> <p> <x:b> .\n', column: 7, cause: 'relative', strict: true },
    { name: 'a quad when strict', line: '<x:a> <x:p> <x:b> <x:g> .\n', column: 19, cause: /fourth|"."/, strict: true },
  ])('places $name', async ({ line, column, cause, strict }) => {
    for (const [goodLines, chunkLength] of [
      [1, 1],
      [4000, 1000],
    ]) {
      const content = inChunks(Buffer.from(GOOD_LINE.repeat(goodLines) + line, 'latin1'), chunkLength);
      const error = await errorOf({ content, name: file }, { strict });
      expect(error.place).toEqual({ file, line: goodLines + 1, column });
      expect(error.problem).toMatch(cause);
    }
  });

  test('refuses a lone surrogate in a string of text', async () => {
    const error = await errorOf({ content: '<a> <p> "\uD800" .', name: file });
    expect(error.message).toContain(`${file}:1:10: the text here has a lone surrogate`);
  });
});

test.each([
  { name: 'an undeclared prefix', content: '\n<a> ex:p 1 .', message: 'a.ttl:2:5: the prefix "ex:" is not declared' },
  { name: 'a missing comma', content: '<a> a <b> <c> .', message: 'a.ttl:1:11: expected ".", ";" or ","' },
  { name: 'an open bracket', content: '<a> <p> [ <q> 1\n\n', message: /^a.ttl:1:16: .* a "\[" is still open/ },
  { name: 'an unclosed long string', content: '<a> <p>\n """b\nc\n', message: /^a.ttl:2:2: .* never closed/ },
  { name: 'a bare word after a long string', content: '<a> <p> """\nb""", c .', message: 'a.ttl:2:7: unexpected "c"' },
  { name: 'a graph in strict Turtle', content: '<x:g> { }', strict: true, message: 'Turtle has no graphs' },
  { name: 'an annotation', content: '<a> <p> <b> {| <q> 1 |} .', message: 'RDF-star' },
  { name: 'an N3 formula', file: 'a.n3', content: '{ <a> <p> <b> } => { } .', message: 'N3 formulas' },
  { name: 'an N3 variable', file: 'a.n3', content: '?a <p> <b> .', message: 'variables are not supported' },
  { name: 'an N3 literal subject', file: 'a.n3', content: '1 <p> <b> .', message: 'literal as a subject' },
  { name: 'empty RDF/XML', file: 'a.rdf', content: '', message: 'a.rdf:1: the document is empty' },
  { name: 'empty JSON-LD', file: 'a.json', content: '\n', message: 'a.json:1: the document is empty' },
  { name: 'a backup', content: new TextDecoder().decode(FIRST_LINE), message: 'this is a backup, not RDF' },
  { name: 'a web page', content: '<!DOCTYPE html>\n<html>', message: 'the content is HTML' },
  { name: 'a zip file', content: Buffer.from('PK\x03\x04\0\0'), message: 'zip files are not supported' },
  { name: 'a tar file', content: Buffer.from('ustar\0'.padStart(263, 'a')), message: 'tar files are not supported' },
  { name: 'UTF-32', content: Buffer.from('<\0\0\0a\0\0\0'), message: 'UTF-32' },
  { name: 'UTF-16 cut inside a character', content: Buffer.from('#\0\n\0#\0a'), message: /^a.ttl:2:.*not UTF-16/ },
])('refuses $name', async ({ file = 'a.ttl', content, strict, message }) => {
  expect((await errorOf({ content, name: file }, { strict })).message).toMatch(message);
});

describe('gzip', () => {
  const gzipped = gzipSync(GOOD_LINE.repeat(20_000));

  test.each([2, 12, gzipped.length >> 1, gzipped.length - 1])('cut at byte %i is never skipped', async (length) => {
    const error = await errorOf({ content: gzipped.subarray(0, length), name: 'a.nt.gz' }, { onInvalidLine() {} });
    expect(error.message).toMatch(/^a.nt.gz(:\d+)?: the gzip data is cut short/);
  });

  test('with a wrong checksum is refused', async () => {
    const damaged = Buffer.from(gzipped);
    damaged[damaged.length - 6] ^= 1;
    expect((await errorOf({ content: damaged })).message).toContain('the gzip data is damaged');
  });

  test('passes on a failure of its source', async () => {
    const failure = new Error('connection reset');
    async function* content() {
      yield gzipped.subarray(0, 400);
      throw failure;
    }
    await expect(readQuads({ content: content() })).rejects.toBe(failure);
  });
});
