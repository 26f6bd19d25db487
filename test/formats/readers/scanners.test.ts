import { expect, test } from 'vitest';
import { readRdfInto } from '../../../src/formats/read-rdf.js';
import { termKey } from '../../../src/rdf/term-key.js';
import { namedNode } from '../../../src/rdf/terms.js';
import { allPositions } from '../../../src/storage/rows/rows.js';
import { QuadBuffer } from '../../../src/store/write/quad-buffer.js';
import { rounds, seededRandom } from '../../support/random.js';
import { inChunks, readQuads } from '../helpers.js';

const IRIS = ['<a:>', '<a:b>', '<a:c>', '<http://x.org/é😀>', '<http://x.org/\\u00E9😀>', '<HTTP:b>', '<b>', '<_b>'];
const RESOURCES = [...IRIS, '_:b', '_:b1', '_:b-1', '_:é'];
const STRINGS = ['""', '"a"', '"a:b"', '"é 😀"', '"\\u00E9 😀"', '"a\\tb\\"\\\\\\n\\r"', '"a\tb"', '"\\n\\b"'];
const SUFFIXES = [
  ...['', '', '@en', '@EN', '@de-CH-1996', '^^<a:é>', '^^<b>'],
  ...['string', 'integer'].map((name) => `^^<http://www.w3.org/2001/XMLSchema#${name}>`),
  '^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>',
];
/** At the edges of UTF-8, on either side: cut, too long, surrogates, and beyond the last character. */
const SEQUENCES = 'c3 80 c1bf c280 e09fbf e0a080 ed9fbf eda080 e282 f08fbfbf f0908080 f48fbfbf f4908080 f5808080 f09f98'
  .split(' ')
  .map((hexadecimal) => Buffer.from(hexadecimal, 'hex'));
const DAMAGE = [...' \t\r\n<>"\\^@-_:.#{|é\0\uFEFF', ''];

function randomLine(random) {
  const object = random.chance(0.5) ? random.pick(RESOURCES) : random.pick(STRINGS) + random.pick(SUFFIXES);
  const graph = random.chance(0.2) ? [random.pick(RESOURCES)] : [];
  const parts = [random.pick(RESOURCES), random.pick(IRIS), object, ...graph, '.'];
  const line = [...parts.join(random.pick([' ', ' ', '\t ', '']))];
  if (random.chance(0.3)) line.splice(random.below(line.length + 1), random.below(2), random.pick(DAMAGE));
  return line.join('') + random.pick(['\n', '\n', '\n', '\r\n', '\r', ' # note\n']);
}

/** Each reading has blank nodes of its own. */
const withoutScope = (key) => key.replace(/^_b\w{14}/, '_');

async function readByNumbers(source, options, random) {
  const buffer = new QuadBuffer();
  const quads = [];
  async function empty() {
    let keys;
    const { size, columns } = await buffer.take(async (lazyKeys) => {
      const distinct = lazyKeys.slice(0, lazyKeys.length);
      expect(new Set(distinct).size).toBe(distinct.length);
      keys = ['', ...distinct];
      return allPositions(keys.length).subarray(1);
    });
    for (let row = 0; row < size; row++) quads.push(columns.map((column) => withoutScope(keys[column[row]])));
  }
  let total = 0;
  for await (const count of readRdfInto(buffer, source, options)) {
    total += count;
    if (random.chance(0.3)) await empty();
  }
  await empty();
  expect(total).toBe(quads.length);
  return quads;
}

async function readByTerms(source, options) {
  const keyOf = (term) => (term.termType === 'DefaultGraph' ? '' : withoutScope(termKey(term)));
  const quads = await readQuads(source, options);
  return quads.map(({ subject, predicate, object, graph }) => [subject, predicate, object, graph].map(keyOf));
}

test.for([
  { name: 'N-Triples', syntax: 'nt', options: {} },
  { name: 'strict N-Triples', syntax: 'nt', options: { strict: true } },
  { name: 'N-Quads', syntax: 'nq', options: {} },
  { name: 'N-Quads with a base and a graph', syntax: 'nq', options: { baseIri: 'a:', graph: namedNode('a:g') } },
])('reading $name into a sink gives the quads and errors that the parser gives', async ({ name, syntax, options }) => {
  const random = seededRandom(name.length);
  const text = '<a:s> <a:p> <a:o> .\n'.repeat(300) + random.list(rounds(600), () => randomLine(random)).join('');
  const bytes = new TextEncoder().encode(`${text}<a:s> <a:p> "no line break" .`);
  for (const sequence of random.list(rounds(40), () => random.pick(SEQUENCES))) {
    bytes.set(sequence, 7000 + random.below(bytes.length - 7010));
  }
  async function outcomeOf(read) {
    const errors = [];
    const onInvalidLine = (error) => errors.push(error.message);
    const quads = await read({ syntax, content: inChunks(bytes, 3001) }, { ...options, onInvalidLine }, random);
    return { quads, errors };
  }
  const expected = await outcomeOf(readByTerms);
  expect(expected.quads.length).toBeGreaterThan(300 + rounds(100));
  expect(expected.errors.length).toBeGreaterThan(rounds(60));
  expect(await outcomeOf(readByNumbers)).toEqual(expected);
});

test('terms stay apart however many there are, and whatever their datatypes', async () => {
  const lines = Array.from({ length: 5000 }, (_, n) => `<a:${n % 700}> <a:p> "${'é'.repeat(n % 40)}"^^<a:${n}> .\n`);
  const source = { syntax: 'nt', content: lines.join('') };
  expect(await readByNumbers(source, {}, { chance: () => false })).toEqual(await readByTerms(source, {}));
});

test.for(SEQUENCES.map((bytes) => ({ bytes })))(
  'the bytes $bytes in an IRI or a string are read, or refused, as the parser does it',
  async ({ bytes }) => {
    const lines = ['<a:s> <a:p> <a:%> .', '<a:s> <a:p> "%" .', '<a:s> <a:p> "\\n%" .', '<a:s> <a:p> "a"^^<a:%> .'];
    const content = Buffer.from(`\n${lines.join('\n')}\n`.replaceAll('%', bytes.toString('latin1')), 'latin1');
    const read = [{ syntax: 'nt', content }, { onInvalidLine() {} }];
    expect(await readByNumbers(...read, { chance: () => false })).toEqual(await readByTerms(...read));
  },
);

const NAMES = ['<a:b>', '<b>', ':', ':a', ':1', 'x:a-b', 'x:a.b', 'x:é', 'a:a', 'true:b', 'none:_b', '_:b', '_:b-1'];
const WORDS = ['1', '-01', '+1.50', '.5', '1e3', 'true', 'false', '"1"^^x:t', "'a'", '"""a .\n:a :b :c .\n"""', '(1)'];
const DIRECTIVES = ['@prefix x: <a:y#> .', 'PREFIX x: <a:z/>', '@prefix : <_> .', '# note'];
const PROLOGUE = '@prefix : <a:> . @prefix x: <a:x#> . @prefix a: <a:a> . @prefix true: <a:t> . @prefix none: <> .\n';

function randomStatement(random, syntax) {
  const gap = () => random.pick([' ', ' ', ' ', '\t', '\n  ', '\r\n', ' # é .\n']);
  const several = (make, separator) =>
    random.list(1 + random.below(2), make).join(random.pick(['', ' ']) + separator + gap());
  const properties = () =>
    several(() => random.pick(['a', ':p', 'x:p', '<a:p>']) + gap() + several(object, ','), ';') +
    random.pick(['', '', ' ;']);
  const name = () => (random.chance(0.1) ? `[${random.chance(0.3) ? '' : properties()}]` : random.pick(NAMES));
  const string = () => random.pick(STRINGS) + random.pick(SUFFIXES);
  const object = () => random.pick([name, string, () => random.pick(WORDS)])();
  if (random.chance(0.1)) return `${random.pick(DIRECTIVES)}\n`;
  const statement = `${name()}${gap()}${properties()}${random.pick([' ', ' ', ''])}.${random.pick(['\n', '\n', '\r\n', '\r', ' '])}`;
  return syntax === 'trig' && random.chance(0.2) ? `:g {\n:a :b :c .\n${statement}}\n` : statement;
}

test.for(['ttl', 'trig'])('reading %s into a sink gives the quads, or the error, that n3 gives', async (syntax) => {
  const random = seededRandom(syntax.length);
  const counts = { read: 0, refused: 0 };
  for (let round = 0; round < rounds(50); round++) {
    const text = [...random.list(6, () => randomStatement(random, syntax)).join('')];
    if (random.chance(0.5))
      text.splice(random.below(text.length), random.below(2), random.pick([...DAMAGE, ...'[],;']));
    const bytes = new TextEncoder().encode(PROLOGUE + text.join(''));
    const chunkLength = random.pick([97, 10_000]);
    // Nodes without a label are numbered in another order.
    const outcomeOf = (read) =>
      read({ syntax, content: inChunks(bytes, chunkLength) }, {}, random).then(
        (quads) => ({
          quads: quads.map((quad) => quad.map((key) => key.replace(/^_n\w+/, '[]')).join(' ')).sort(),
          terms: new Set(quads.flat()).size,
        }),
        (error) => error.message,
      );
    const expected = await outcomeOf(readByTerms);
    expect(await outcomeOf(readByNumbers), text.join('')).toEqual(expected);
    counts[expected.quads ? 'read' : 'refused']++;
  }
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(rounds(8));
});
