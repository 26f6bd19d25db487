import { expect, test } from 'vitest';
import { termToNTriples, termToTurtle } from '../../src/formats/term-syntax.js';
import { blankNode, literal, namedNode } from '../../src/rdf/terms.js';
import { XSD } from '../../src/rdf/vocabulary.js';
import { seededRandom } from '../support/random.js';
import { inChunks, readQuads } from './helpers.js';

const ALPHABET = [...'a1 .-·_#<>"\'\\^{|\n\r\t\0\x7Fé\u2028\uFEFF\uFFFD😀'];

function randomTexts(count) {
  const { below, list, pick } = seededRandom(7);
  return list(count, () => list(below(6), () => pick(ALPHABET)).join(''));
}

function roundTrip(terms, write, syntax) {
  const text = terms.map((term) => `<x:s> <x:p> ${write(term)} .\n`).join('');
  return readQuads({ content: inChunks(Buffer.from(text), 37), syntax });
}

test.each([
  { name: 'IRIs', syntax: 'nt', make: (text) => namedNode(`x:${text}`) },
  { name: 'strings', syntax: 'nt', make: (text) => literal(text) },
  { name: 'tagged strings', syntax: 'nt', make: (text) => literal(text, 'en-gb') },
  { name: 'typed literals', syntax: 'nt', make: (text) => literal(text, namedNode(`x:${text}`)) },
  { name: 'strings', syntax: 'ttl', make: (text) => literal(text) },
])('random $name come back the same through $syntax', async ({ syntax, make }) => {
  const terms = randomTexts(500).map(make);
  const quads = await roundTrip(terms, termToNTriples, syntax);
  expect(quads.map((quad) => quad.object)).toEqual(terms);
});

test('blank nodes with any labels stay distinct', async () => {
  const labels = [...new Set(randomTexts(500))];
  const quads = await roundTrip(labels.map(blankNode), termToNTriples, 'nt');
  expect(new Set(quads.map((quad) => quad.object.value)).size).toBe(labels.length);
});

test('numbers and booleans keep their form and datatype through Turtle', async () => {
  const forms = ['1', '+01', '1.', '1.50', '.5', '1e0', '1.E-3', 'INF', 'true', 'TRUE', ''];
  const datatypes = [XSD.integer, XSD.decimal, XSD.double, XSD.boolean].map(namedNode);
  const terms = datatypes.flatMap((datatype) => forms.map((form) => literal(form, datatype)));
  const quads = await roundTrip(terms, termToTurtle, 'ttl');
  expect(quads.map((quad) => quad.object)).toEqual(terms);
});
