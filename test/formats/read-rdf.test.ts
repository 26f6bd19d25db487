import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readRdf } from '../../src/formats/read-rdf.js';
import { namedNode } from '../../src/rdf/terms.js';
import { RDF, XSD } from '../../src/rdf/vocabulary.js';
import { inChunks, readLines, readQuads } from './helpers.js';

const LINES = ['<x:a> <x:p> "café 😀"@fr', '<x:a> <x:q> <x:b>'];
const N_TRIPLES = LINES.map((line) => `${line} .\n`).join('');
const TURTLE = '# note\n@prefix : <x:> .\n:a :p "café 😀"@FR ;\n  :q :b .\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe.each([
  { file: 'data.nt', text: N_TRIPLES },
  { file: 'data.ttl', text: TURTLE },
])('$file', ({ file, text }) => {
  test.each([
    { name: 'as UTF-8', bytes: Buffer.from(text) },
    { name: 'with a byte order mark', bytes: Buffer.from(`\uFEFF${text}`) },
    { name: 'with CRLF', bytes: Buffer.from(text.replaceAll('\n', '\r\n')) },
    { name: 'with CR', bytes: Buffer.from(text.replaceAll('\n', '\r')) },
    { name: 'without a last newline', bytes: Buffer.from(text.trimEnd()) },
    { name: 'as UTF-16LE', bytes: utf16(`\uFEFF${text}`) },
    { name: 'as UTF-16BE', bytes: utf16(`\uFEFF${text}`).swap16() },
    { name: 'as UTF-16LE without a mark', bytes: utf16(text) },
    { name: 'as UTF-16BE without a mark', bytes: utf16(text).swap16() },
    { name: 'gzipped', bytes: gzipSync(text) },
    { name: 'gzipped twice', bytes: gzipSync(gzipSync(text)) },
    { name: 'as joined gzip members', bytes: Buffer.concat([gzipSync(text.slice(0, 9)), gzipSync(text.slice(9))]) },
  ])('loads $name, however it is chunked', async ({ bytes }) => {
    for (const length of [1, 3, 1000]) {
      expect(await readLines({ content: inChunks(bytes, length), name: file })).toEqual(LINES);
    }
  });

  test.each(['data', 'data.owl', 'DATA.NT', 'data.ttl', 'data.nq.gz'])('loads when named %s', async (name) => {
    expect(await readLines({ content: text, name })).toEqual(LINES);
  });

  test.each([
    { name: 'keeps relative IRIs as written', text: '<../a> </p> <a_b:c>' },
    { name: 'keeps an ill-typed literal', text: `<x:a> <x:p> "one"^^<${XSD.integer}>` },
    { name: 'keeps an rdf:langString without a tag', text: `<x:a> <${RDF.langString}> "a"^^<${RDF.langString}>` },
    { name: 'keeps a real U+FFFD', text: '<x:a> <x:p> "\uFFFD"' },
    { name: 'reads a literal that spans many chunks', text: `<x:a> <x:p> "${'é\\n'.repeat(100_000)}"` },
    {
      name: 'resolves against the given base',
      text: '<../a> <#p> <>',
      options: { baseIri: 'http://e/x/y?q' },
      expected: '<http://e/a> <http://e/x/y?q#p> <http://e/x/y?q>',
    },
    {
      name: 'puts triples in the given graph',
      text: '<x:a> <x:p> <x:b>',
      options: { graph: namedNode('x:g') },
      expected: '<x:a> <x:p> <x:b> <x:g>',
    },
    { name: 'reads quads', text: '<x:a> <x:p> <x:b> <x:h>', options: { graph: namedNode('x:g') } },
  ])('$name', async ({ text, options, expected = text }) => {
    expect(await readLines({ content: Buffer.from(`${text} .\n`), name: file }, options)).toEqual([expected]);
  });

  test('keeps the blank nodes of two reads apart', async () => {
    const source = { content: '_:a <x:p> _:a .', name: file };
    const [[first], [second]] = [await readQuads(source), await readQuads(source)];
    expect(first.subject).toEqual(first.object);
    expect(first.subject).not.toEqual(second.subject);
  });

  test('reads nothing from an empty file', async () => {
    expect(await readQuads({ content: new Uint8Array(), name: file })).toEqual([]);
  });
});

test.each([
  { name: 'graphs in a .ttl', file: 'a.ttl', content: '<g> { <a> <p> <b> }', expected: '<a> <p> <b> <g>' },
  { name: 'Turtle without prefixes in a .nt', file: 'a.nt', content: "<a> <p> 'b' .", expected: '<a> <p> "b"' },
  { name: 'IRIs that look like HTML', file: 'a', content: '<html> <p> </html> .', expected: '<html> <p> </html>' },
  { name: 'the RDF part of N3', file: 'a.n3', content: '<b> is <p> of <a> .', expected: '<a> <p> <b>' },
  {
    name: 'a base that is relative to the one before',
    file: 'a.ttl',
    content: '@base <http://e/x/> . BASE <y/> PREFIX : <z#> <a> :p <../b> .',
    expected: '<http://e/x/y/a> <http://e/x/y/z#p> <http://e/x/b>',
  },
])('reads $name', async ({ file, content, expected }) => {
  expect(await readLines({ content, name: file })).toEqual([expected]);
});

test.each([
  { name: 'plain', pack: (text) => Buffer.from(text) },
  { name: 'gzipped', pack: (text) => gzipSync(text) },
])('reads little ahead of an endless $name source, and releases it', async ({ pack }) => {
  const chunk = pack(N_TRIPLES.repeat(5000));
  let pulled = 0;
  let released = false;
  async function* endless() {
    try {
      for (; ; pulled++) yield chunk;
    } finally {
      released = true;
    }
  }
  for await (const batch of readRdf({ content: endless() })) {
    expect(batch.length).toBeLessThanOrEqual(4096);
    break;
  }
  expect(pulled).toBeLessThan(100);
  expect(released).toBe(true);
});

test('skips and reports bad lines on request', async () => {
  const content = Buffer.concat([
    Buffer.from('<x:a> <x:p> "\uFFFD" .\r\n<x:a> <x:p> "open .\r\n'),
    Buffer.from('<x:a> <x:p> "café" .\r\n<x:a> <x:p> 1 .\r\n<x:a> <x:p> <x:b> .', 'latin1'),
  ]);
  const skipped = [];
  const lines = await readLines(
    { content, name: 'a.nt' },
    { onInvalidLine: (error) => skipped.push(error.place.line) },
  );
  expect(lines).toEqual(['<x:a> <x:p> "\uFFFD"', '<x:a> <x:p> <x:b>']);
  expect(skipped).toEqual([2, 3, 4]);
});
