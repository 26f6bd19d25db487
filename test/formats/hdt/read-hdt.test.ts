import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/limits.js';
import { CRC8, CRC16, CRC32C } from '../../../src/formats/hdt/checksums.js';
import { namedNode } from '../../../src/rdf/terms.js';
import { openRepository } from '../../support/repository.js';
import { inChunks, readLines } from '../helpers.js';
import { handmadeHdt } from './hdt-samples.js';

const unlabelled = (lines) => lines.map((line) => line.replace(/_:b[\da-z]{14}_/g, '_:'));
const read = async (source, options) => unlabelled(await readLines({ name: 'f', ...source }, options));
const LINES = ['<x:both> <x:p> "a"@en', '<x:both> <x:p> "a"^^<x:t>', '<x:both> <x:q> <x:o>', '_:b <x:p> <x:both>'];
const EMPTY = { shared: [], subjects: [], predicates: [], objects: [], bitsY: [], bitsZ: [], arrayY: [], arrayZ: [] };

test('the checksums give their published check values', () => {
  const digits = Buffer.from('123456789');
  expect([CRC8, CRC16, CRC32C].map((checksum) => checksum.of(digits))).toEqual([0xf4, 0xbb3d, 0xe3069283]);
});

test.each([
  ['by its content', { content: handmadeHdt() }],
  ['under the name of another syntax', { content: handmadeHdt(), name: 'f.ttl' }],
  ['gzipped', { content: gzipSync(handmadeHdt()) }],
  ['a byte at a time', { content: inChunks(handmadeHdt(), 1) }],
  ['in version 2', { content: handmadeHdt({ version: 'HDTv2' }) }],
  ['with entries of 64 bits', { content: handmadeHdt({ width: 64 }) }],
  ['with zeros after it', { content: Buffer.concat([handmadeHdt(), Buffer.alloc(9)]) }],
])('HDT is read %s', async (_how, source) => {
  expect(await read(source)).toEqual(LINES);
});

test.each([
  ["qEndpoint's", []],
  ["the C++ library's", [0]],
])('the empty graph is read in %s form', async (_whose, spare) => {
  expect(await read({ content: handmadeHdt({ ...EMPTY, width: 0, spare }) })).toEqual([]);
});

test('a base and a target graph apply as in other syntaxes', async () => {
  const content = handmadeHdt({ objects: ['"a"^^<t>', '"b"', 'o'] });
  const lines = await read({ content }, { baseIri: 'http://x/', graph: namedNode('x:g') });
  expect(lines[0]).toBe('<x:both> <x:p> "a"^^<http://x/t> <x:g>');
  expect(lines[2]).toBe('<x:both> <x:q> <http://x/o> <x:g>');
  await expect(read({ content }, { strict: true })).rejects.toThrow('the IRI "t" is relative');
});

test('a text that is named as HDT is read as what it is, unless strict', async () => {
  const source = { content: Buffer.from('<x:s> <x:p> <x:o> .'), name: 'f.hdt' };
  expect(await read(source)).toEqual(['<x:s> <x:p> <x:o>']);
  await expect(read(source, { strict: true })).rejects.toThrow('expected "$HDT"');
  await expect(read({ content: 'text', syntax: 'hdt' })).rejects.toThrow('give its bytes');
});

test.each([
  [{ dictionary: 'dictionaryMultLang' }, 'dictionary: the format dictionaryMultLang is not supported'],
  [{ triples: 'triplesBitmapQuad' }, 'triples: the format triplesBitmapQuad is not supported'],
  [{ version: 'HDTv3' }, 'file marker: the format HDTv3 is not supported'],
  [{ order: 4 }, 'triples: the order POS is not supported'],
  [{ sectionType: 3 }, 'shared terms: a string section of type 3 is not supported'],
  [{ arrayZ: [2, 3, 5, 1] }, 'array Z: the dictionary has no object 5'],
  [{ arrayZ: [2, 3, 0, 1] }, 'array Z: the dictionary has no object 0'],
  [{ arrayY: [1, 3, 1] }, 'array Y: the dictionary has no predicate 3'],
  [{ bitsZ: [0, 1, 1] }, 'bitmap Z: it has 3 bits for the 4 entries of array Z'],
  [{ bitsZ: [1, 1, 1, 1] }, 'bitmap Z: its ones do not number the 3 entries of array Y'],
  [{ bitsZ: [0, 1, 1, 0] }, 'bitmap Z: its ones do not number the 3 entries of array Y'],
  [{ bitsY: [1, 1, 1] }, 'bitmap Y: its ones do not number the 2 subjects'],
  [{ bitsY: [0, 0, 1] }, 'bitmap Y: its ones do not number the 2 subjects'],
  [{ predicates: ['x:p', [4, 'q']] }, 'predicates: a string keeps more bytes than the one before it has'],
  [{ predicates: ['x:p', '_:q'] }, 'predicates: "_:q" cannot be a predicate'],
  [{ shared: ['"a"'] }, `shared terms: '"a"' cannot be a subject`],
  [{ objects: ['"a', '"b"', 'x:o'] }, `objects: the literal '"a' is not closed`],
  [{ objects: ['"a"^^t', '"b"', 'x:o'] }, 'objects: a literal is followed by "^^t"'],
  [{ objects: ['"a"@e n', '"b"', 'x:o'] }, 'objects: "e n" is not a language tag'],
  [{ objects: ['"\xE9"', '"b"', 'x:o'] }, 'objects: this string is not UTF-8'],
])('%j is refused, and nothing is loaded', async (changes, problem) => {
  const source = { content: handmadeHdt(changes), name: 'f' };
  const repository = await openRepository();
  await expect(read(source)).rejects.toThrow(`, in HDT's ${problem}`);
  await expect(repository.load(source)).rejects.toThrow(`, in HDT's ${problem}`);
  expect((await repository.status()).quads).toBe(0);
});

test('a file that is cut anywhere is refused at that byte', async () => {
  const whole = handmadeHdt();
  for (let length = 0; length < whole.length; length++) {
    const reading = read({ content: whole.subarray(0, length), name: 'f.hdt' });
    await expect(reading).rejects.toThrow(new RegExp(`^f.hdt: byte ${length}, in HDT's .+: the file ends here`));
  }
});

test('a wrong bit is found anywhere but in the text of the header', async () => {
  const whole = handmadeHdt();
  const header = whole.indexOf('not "RDF"');
  for (let offset = 0; offset < whole.length; offset += offset === header - 1 ? 10 : 1) {
    const content = Buffer.from(whole);
    content[offset] ^= 1 << (offset % 8);
    await expect(read({ content, name: 'f.hdt' })).rejects.toThrow(/^f.hdt: byte \d+, in HDT's /);
  }
});

test('two files that are joined do not pass for the first', async () => {
  const content = Buffer.concat([handmadeHdt(), handmadeHdt()]);
  await expect(read({ content })).rejects.toThrow(`byte ${content.length / 2}, in HDT's array Z: more data follows`);
});

test.each([
  ['hdtMemory', 100],
  ['termLength', 5],
])('the limit %s holds', async (name, value) => {
  const limits = { [name]: value };
  const content = handmadeHdt();
  await expect(read({ content }, { limits: { ...DEFAULT_LIMITS, ...limits } })).rejects.toThrow(`--limit ${name}=`);
  await expect((await openRepository({ limits })).load({ content })).rejects.toThrow(`--limit ${name}=`);
});

describe.skipIf(!process.env.TRIMARAN_DATA)('files of the C++ library', () => {
  const sample = (name) => ({ name, content: readFileSync(join(process.env.TRIMARAN_DATA, 'hdt', name)) });

  test.each([
    ['basic.hdt', 'basic.nt', 129],
    ['tricky-literals.hdt', 'tricky-literals.ttl', 131],
    ['blank-nodes.hdt', 'blank-nodes.ttl', 6],
  ])('%s has the triples of %s', async (name, text, count) => {
    expect((await read(sample(name))).sort()).toEqual((await read(sample(text))).sort());
    expect((await (await openRepository()).load(sample(name))).added).toBe(count);
  });

  test('another dictionary is refused by name', async () => {
    await expect(read(sample('unsupported-dictionary.hdt'))).rejects.toThrow('dictionaryLiteral is not supported');
  });
});
