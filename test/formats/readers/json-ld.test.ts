import { expect, test } from 'vitest';
import { DataError } from '../../../src/base/errors.js';
import { namedNode } from '../../../src/rdf/terms.js';
import { RDF, RDF_NAMESPACE, XSD } from '../../../src/rdf/vocabulary.js';
import { readLines, readQuads } from '../helpers.js';

const read = (content, options = {}) => readLines({ content, name: 'a.jsonld' }, options);

test.each([
  { json: '1', object: `"1"^^<${XSD.integer}>` },
  { json: '9007199254740993', object: `"9007199254740993"^^<${XSD.integer}>` },
  { json: '0.07', object: `"7.0E-2"^^<${XSD.double}>` },
  { json: '1e21', object: `"1.0E21"^^<${XSD.double}>` },
  { json: `{"@value": "1.10", "@type": "${XSD.double}"}`, object: `"1.10"^^<${XSD.double}>` },
  { json: `{"@value": false, "@type": "${XSD.boolean}"}`, object: `"false"^^<${XSD.boolean}>` },
  {
    json: '{"@value": {"b": 1.0, "a": []}, "@type": "@json"}',
    object: `"{\\"a\\":[],\\"b\\":1}"^^<${RDF_NAMESPACE}JSON>`,
  },
  { json: '{"@list": []}', object: `<${RDF.nil}>` },
  { json: '{"@id": "../b"}', object: '<../b>' },
])('reads the value $json', async ({ json, object }) => {
  expect(await read(`{"@id": "x:a", "x:p": ${json}}`)).toEqual([`<x:a> <x:p> ${object}`]);
});

test('reads graphs, reverse properties and included nodes, under a context that comes last', async () => {
  const document = {
    '@id': 'g',
    '@graph': { '@id': 'a', '@reverse': { p: { '@id': 'b' } } },
    '@included': { '@id': 'c', '@type': 'T' },
    '@context': { '@vocab': 'x:' },
  };
  expect(await read(JSON.stringify(document), { baseIri: 'y:/', graph: namedNode('x:d') })).toEqual([
    '<y:/b> <x:p> <y:/a> <y:/g>',
    `<y:/c> <${RDF.type}> <x:T> <x:d>`,
  ]);
});

test('reads documents that were joined in an array', async () => {
  expect(await read('[[{"@id": "x:a", "x:p": "1"}], [[{"@id": "x:a", "x:p": "2"}]]]')).toEqual([
    '<x:a> <x:p> "1"',
    '<x:a> <x:p> "2"',
  ]);
});

test('links the cells of a long list', async () => {
  const items = Array.from({ length: 20_000 }, (_, position) => String(position));
  const quads = await readQuads({ content: JSON.stringify({ '@id': 'x:a', 'x:p': { '@list': items } }) });
  const objects = new Map(
    quads.map(({ subject, predicate, object }) => [subject.value + predicate.value, object.value]),
  );
  const found = [];
  for (let cell = objects.get('x:ax:p'); cell !== RDF.nil; cell = objects.get(cell + RDF.rest)) {
    found.push(objects.get(cell + RDF.first));
  }
  expect(found).toEqual(items);
});

test('warns of keys that are left out, unless the context asks for that', async () => {
  const warnings = [];
  await read('{"@context": {"hidden": null}, "x:p": 1, "nmae": 2, "hidden": 3}', {
    onWarning: (text) => warnings.push(text),
  });
  expect(warnings).toEqual(['a.jsonld: keys that no "@context" maps to an IRI were left out: "nmae"']);
});

const GOOD_NODES = '{"@id": "x:a", "p": 1},\n'.repeat(100);
const inGraph = (node) => `{"@context": {"p": "x:p"}, "@graph": [\n${GOOD_NODES}${node},\n${GOOD_NODES}{}]}`;

test.each([
  { content: '{\n "x:p": 1,\n}', message: '3:1: expected a key in double quotes, but found "}"' },
  { content: '{\n "x:p": 1\n "x:q": 2}', message: '3:2: expected ","' },
  { content: '{\n // note\n}', message: '2:2: JSON has no comments' },
  { content: '{\n "x:p": [1', message: '2:11: the JSON ends too early' },
  { content: Buffer.from('{\n"x:p": "é"}', 'latin1'), message: '2:9: the bytes here are not UTF-8' },
  { content: '{"name": "Ann"}', message: '1:1: the JSON holds no triples' },
  { content: inGraph('{"p": {"@id": 5}}'), message: '102:8: invalid @id value' },
  { content: inGraph('{"p": {"@value": "a", "@language": "en_GB"}}'), message: /:102:\d+: "en_gb" is not a language/ },
  { content: inGraph('{"p": "\\ud800"}'), message: '102:2: a string holds half of a surrogate pair' },
  { content: inGraph('{"@id": "b", "p": 1}'), strict: true, message: /:102:\d+: the IRI "b" is relative/ },
  { content: '{"@context": {\n"a": "x:a",\n"b": {"@id": 5}},\n"a": 1}', message: /:3:\d+: invalid IRI mapping/ },
  { content: '{\n"@context": "x:context", "p": 1}', message: '2:1: a context cannot be loaded: <x:context> is remote' },
  { content: `${'{"x:p":'.repeat(50_000)}1${'}'.repeat(50_000)}`, message: 'nested too deeply' },
])('refuses with $message', async ({ content, strict, message }) => {
  const error = await read(content, { strict }).catch((error) => error);
  expect(error).toBeInstanceOf(DataError);
  expect(error.message).toMatch(/^a\.jsonld:/);
  expect(error.message).toMatch(message);
});
