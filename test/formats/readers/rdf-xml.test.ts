import { expect, test } from 'vitest';
import { RDF_NAMESPACE } from '../../../src/rdf/vocabulary.js';
import { inChunks, readLines } from '../helpers.js';

const documentOf = (properties) =>
  `<rdf:RDF xmlns:rdf="${RDF_NAMESPACE}" xmlns:e="x:">\n<rdf:Description rdf:about="a">\n${properties}\n</rdf:Description></rdf:RDF>`;
const declaring = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?>${documentOf(`<e:p>${text}</e:p>`)}`;

test.each([
  { name: 'Latin-1', bytes: Buffer.from(declaring('ISO-8859-1', 'café'), 'latin1'), text: 'café' },
  { name: 'Windows-1252', bytes: Buffer.from(declaring('windows-1252', '\x80'), 'latin1'), text: '€' },
  { name: 'Shift JIS', bytes: Buffer.from(declaring('Shift_JIS', '\x93\xFA'), 'latin1'), text: '日' },
  { name: 'UTF-16', bytes: Buffer.from(`\uFEFF${declaring('UTF-16', 'é')}`, 'utf16le'), text: 'é' },
  { name: 'UTF-8 that still says UTF-16', bytes: Buffer.from(declaring('UTF-16', 'é')), text: 'é' },
  {
    name: 'UTF-8 whose mark outranks its declaration',
    bytes: Buffer.from(`\uFEFF${declaring('latin1', 'é')}`),
    text: 'é',
  },
  { name: 'blank lines above the declaration', bytes: Buffer.from(`\r\n\n${declaring('UTF-8', 'é')}`), text: 'é' },
  {
    name: 'entities within entities',
    bytes: Buffer.from(`<!DOCTYPE r [<!ENTITY a "1"><!ENTITY b "&a;2">]>${documentOf('<e:p>&b;</e:p>')}`),
    text: '12',
  },
])('reads $name', async ({ bytes, text }) => {
  for (const length of [1, 1000]) {
    expect(await readLines({ content: inChunks(bytes, length), name: 'a.ttl' })).toEqual([`<a> <x:p> "${text}"`]);
  }
});

test.each([
  { bytes: 'utf8', text: 'cafÃ© Ã©', expected: [expect.stringContaining('looks like UTF-8')] },
  { bytes: 'latin1', text: 'café é', expected: [] },
])(
  '$bytes that declares Latin-1 is read as declared, with a warning if in doubt',
  async ({ bytes, text, expected }) => {
    for (const length of [1, 1000]) {
      const warnings = [];
      const content = inChunks(Buffer.from(declaring('ISO-8859-1', 'café é'), bytes), length);
      const lines = await readLines({ content }, { onWarning: (warning) => warnings.push(warning) });
      expect([lines, warnings]).toEqual([[`<a> <x:p> "${text}"`], expected]);
    }
  },
);

test('writes an XML literal in canonical form', async () => {
  const content = documentOf("<e:p rdf:parseType='Literal'><e:b z='1' a='2'><e:i/>&gt;</e:b></e:p>");
  const markup = JSON.stringify('<e:b xmlns:e="x:" a="2" z="1"><e:i></e:i>&gt;</e:b>');
  expect(await readLines({ content })).toEqual([`<a> <x:p> ${markup}^^<${RDF_NAMESPACE}XMLLiteral>`]);
});

test.each([
  { content: documentOf('<e:p>a</e:q>'), message: /^a.rdf:3:\d+: .*<e:p> is not closed/ },
  { content: documentOf('<f:p>a</f:p>'), message: /^a.rdf:3:\d+: .*unbound namespace prefix/ },
  { content: documentOf('<e:p>a <e:b>b</e:b></e:p>'), message: /^a.rdf:3:\d+: .*rdf:parseType="Literal"/ },
  { content: documentOf('<e:p><e:A/><e:B/></e:p>'), message: /^a.rdf:3:\d+: <e:p> holds a second node/ },
  { content: documentOf('<e:p rdf:resource="b">c</e:p>'), message: /^a.rdf:3:\d+: .*must be empty/ },
  { content: documentOf('<e:p xml:lang="en_GB">c</e:p>'), message: /^a.rdf:3:\d+: "en_GB" is not a language tag/ },
  { content: documentOf('<e:p>R & D</e:p>'), message: /^a.rdf:3: an "&" starts no entity/ },
  { content: documentOf('<e:p>R & D</e:p>\n<e:p>a;</e:p>'), message: /^a.rdf:3: an "&" starts no entity/ },
  { content: documentOf('<e:p>a</e:p>').slice(0, -10), message: /^a.rdf:4:\d+: the document ends inside <rdf:RDF>/ },
  { content: Buffer.from(documentOf('<e:p>é</e:p>'), 'latin1'), message: /^a.rdf:3:\d+: the bytes here are not UTF-8/ },
  { content: Buffer.from(declaring('EBCDIC-9', '')), message: /^a.rdf:1: the declared encoding "EBCDIC-9"/ },
  { content: '<feed xmlns="x:"><title/></feed>', message: /^a.rdf:1:\d+: the content is XML, but not RDF/ },
  { content: `<Ontology xmlns="x:" xmlns:rdf="${RDF_NAMESPACE}" ontologyIRI="x:"/>`, message: /OWL\/XML/ },
])('refuses with $message', async ({ content, message }) => {
  await expect(readLines({ content, name: 'a.rdf' })).rejects.toThrow(message);
});
