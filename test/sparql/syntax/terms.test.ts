import { expect, test } from 'vitest';
import { literal, namedNode } from '../../../src/rdf/terms.js';
import { RDF, XSD } from '../../../src/rdf/vocabulary.js';
import { parseSparql } from '../../../src/sparql/parse-sparql.js';

const typed = (text, type) => literal(text, namedNode(XSD[type]));

function objectOf(written, prologue = '', options = {}) {
  return parseSparql(`${prologue} ASK { ?s ?p ${written} }`, options).pattern.triples[0].object;
}

test.each([
  ['a plus sign stays', '+1', typed('+1', 'integer')],
  ['a decimal keeps its zeros', '-01.50', typed('-01.50', 'decimal')],
  ['an exponent keeps its case', '+1.0E3', typed('+1.0E3', 'double')],
  ['a dot after an integer ends the triple', '1.', typed('1', 'integer')],
  ['a boolean may be in any case', 'TRUE', typed('true', 'boolean')],
  ['a language tag is in lower case', '"x"@en-GB', literal('x', 'en-gb')],
  ['a datatype applies to an empty string', '""^^<t>', literal('', namedNode('t'))],
  ['a long string holds quotes and line ends', '"""a""b\r\n"c"""', literal('a""b\r\n"c')],
  ['an escaped quote does not end a string', String.raw`"\u0022\"\n"`, literal('""\n')],
  ['an escape is decoded once', String.raw`"\\u0041"`, literal(String.raw`\u0041`)],
  ['escapes reach every plane', String.raw`'\U0000FFFF\U0001F600\uD83D\uDE00'`, literal('\uFFFF😀😀')],
  ['an IRI may have escapes', String.raw`<a:\u00E9>`, namedNode('a:é')],
  ['a relative IRI without a base stays', '<../a>', namedNode('../a')],
  ['a local name loses its backslashes only', String.raw`e:a\.b\~%20`, namedNode('x:a.b~%20')],
  ['a local name may have escapes', String.raw`e:\u0061b`, namedNode('x:ab')],
  ['a local name does not end in a dot', 'e:a.b.', namedNode('x:a.b')],
  ['an empty list may hold a comment', '( # none\n )', namedNode(RDF.nil)],
])('%s', (_, written, expected) => {
  expect(objectOf(written, 'PREFIX e: <x:>')).toEqual(expected);
});

test.each([
  ['dot segments are resolved', 'BASE <http://h/a/b/c>', '<../d>', 'http://h/a/d'],
  ['a base is resolved against the last', 'BASE <http://h/a/> BASE <b/>', '<c>', 'http://h/a/b/c'],
  ['a namespace is resolved once', 'BASE <http://h/> PREFIX e: <a#> BASE <http://i/>', 'e:b', 'http://h/a#b'],
  ['a default prefix needs no declaration', '', 'known:a', 'default:a'],
  ['a declaration wins over a default', 'PREFIX known: <own:>', 'known:a', 'own:a'],
  ['a prefix may be named like a member of Object', 'PREFIX constructor: <x:>', 'constructor:a', 'x:a'],
  ['a prefix may be named like a keyword', 'PREFIX select: <x:>', 'select:a', 'x:a'],
  ['a byte order mark and CRLF are ignored', '\uFEFF# note\r\nprefix e: <x:>\r\n', 'e:', 'x:'],
])('%s', (_, prologue, written, expected) => {
  expect(objectOf(written, prologue, { prefixes: { known: 'default:' } }).value).toBe(expected);
});

test('a query reports only its own prefixes, and they do not reach the next query', () => {
  const query = parseSparql('PREFIX e: <x:> ASK {}', { prefixes: { known: 'default:' }, baseIri: 'b:' });
  expect([query.prefixes, query.baseIri]).toEqual([{ e: 'x:' }, 'b:']);
  expect(() => objectOf('e:a')).toThrow('unknown prefix');
});

test('every short text of awkward characters survives each kind of quote', () => {
  const characters = ['"', "'", '\\', '\n', '#', 'u0041', '<', '😀', ''];
  const texts = characters.flatMap((a) => characters.flatMap((b) => characters.map((c) => a + b + c)));
  for (const text of texts) {
    const escaped = text.replace(/["'\\]/g, '\\$&').replaceAll('\n', '\\n');
    for (const quote of ['"', "'", '"""', "'''"]) expect(objectOf(quote + escaped + quote).value).toBe(text);
  }
});
