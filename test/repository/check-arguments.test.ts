import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { blankNode, DataError, Repository, UsageError } from '../../src/index.js';
import { EX, openRepository } from '../support/repository.js';
import { contents, defaultGraph, ex, literal, quad } from './support.js';

const TURTLE = '<urn:a> <urn:p> "é 🍐" .';
const BYTES = new TextEncoder().encode(TURTLE);
const LATIN_XML = `<?xml version="1.0" encoding="ISO-8859-1"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:value="é 🍐"/></rdf:RDF>`;

async function withTwoGraphs() {
  const repository = await openRepository();
  await repository.add([quad(ex('a'), ex('p'), ex('b')), quad(ex('a'), ex('p'), ex('c'), ex('g'))]);
  return repository;
}

describe('load', () => {
  test.each([
    ['a stream of strings', () => Readable.from(['', TURTLE])],
    ['strings that split a character', () => TURTLE.split('')],
    ['strings that start with a byte order mark', () => ['\uFEFF', TURTLE]],
    ['strings that declare the encoding that they once had', () => [LATIN_XML]],
    ['a Blob', () => new Blob([TURTLE])],
    ['an ArrayBuffer', () => BYTES.slice().buffer],
    ['an array of bytes in pieces', () => [BYTES.slice(0, 18), BYTES.slice(18)]],
  ])('reads %s', async (_, content) => {
    const repository = await openRepository();
    await repository.load({ content: content() });
    expect((await repository.match().toArray()).map(({ object }) => object.value)).toEqual(['é 🍐']);
  });

  test.each([
    ['null', null, UsageError],
    ['parsed JSON-LD', { '@id': 'urn:a' }, UsageError],
    ['quads', [quad(ex('a'), ex('p'), ex('b'))], UsageError],
    ['half a character', ['<urn:a> <urn:p> "\uD83C', '" .'], DataError],
  ])('refuses %s, and does not take it for an empty edition', async (_, content, kind) => {
    const repository = await withTwoGraphs();
    await expect(repository.load({ content, syntax: 'ttl' }, { replace: 'all' })).rejects.toThrow(kind);
    expect(await repository.size()).toBe(2);
  });
});

test.each([
  ['a graph in place of the options', (store) => store.clear(ex('g')), /options as an object/],
  ['an IRI in place of the options', (store) => store.clear(`${EX}g`), /options as an object/],
  ['a callback', (store) => store.clear(() => {}), /no callback/],
  ['null for a graph', (store) => store.clear({ graph: null }), /"graph" must be an IRI/],
  ['a literal for a graph', (store) => store.load({ content: TURTLE }, { graph: literal('g') }), /must be an IRI/],
  ['values outside of bindings', (store) => store.update('DELETE WHERE { ?s ?p ?o }', { s: ex('x') }), /no option "s"/],
  ["Oxigraph's options", (store) => store.load({ content: TURTLE }, { to_graph_name: ex('g') }), /it has .*graph/],
  ['a term for a base', (store) => store.load({ content: TURTLE }, { baseIri: ex('') }), /must be a string/],
  ['a controller for a signal', (store) => store.query('ASK {}', { signal: new AbortController() }), /AbortSignal/],
  ['a text for a time', (store) => store.query('ASK {}', { timeoutMs: '1s' }), /must be a number/],
  ['half a dataset', (store) => store.query('ASK {}', { dataset: { defaultGraphs: [] } }), /two arrays/],
  ['a name in place of the options', (store) => store.reindex('titles'), /options as an object/],
  ['another name for the index', (store) => store.reindex({ name: 'titles' }), /no option "name"; it has .*index/],
  ['an unknown mode', (store) => store.changePrefixes({}, { mode: 'put' }), /one of patch, replace, adopt/],
  ['null for options in a transaction', (store) => store.transaction((tx) => tx.clear(null)), /as an object/],
])('%s is refused, and nothing changes', async (_, call, problem) => {
  const repository = await withTwoGraphs();
  const before = await contents(repository);
  const refusal = await call(repository).catch((error) => error);
  expect(refusal).toBeInstanceOf(UsageError);
  expect(refusal.message).toMatch(problem);
  expect(await contents(repository)).toEqual(before);
});

test.each([
  ['a term', ex('g'), 'c'],
  ['a string', `${EX}g`, 'c'],
  ['the default graph as a term', defaultGraph(), 'b'],
  ['"default"', 'default', 'b'],
])('a graph can be chosen by %s', async (_, graph, object) => {
  const repository = await withTwoGraphs();
  const before = await contents(repository);
  const content = await text((await repository.dump({ graph })).write('application/n-triples'));
  expect(content).toBe(`<${EX}a> <${EX}p> <${EX}${object}> .\n`);
  expect((await repository.node(ex('a'), { graph })).size).toBe(1);
  expect(await repository.clear({ graph })).toEqual({ removed: 1 });
  await repository.load({ content }, { graph, replace: true });
  expect(await contents(repository)).toEqual(before);
});

test('blankNode() makes a new node each time', async () => {
  const repository = await openRepository();
  const quads = [blankNode(), blankNode()].map((node) => quad(node, ex('p'), ex('o')));
  expect(await repository.add(quads)).toEqual({ added: 2, removed: 0 });
  expect(await repository.has(quads[0])).toBe(true);
});

test('JSON shows the terms of a row', async () => {
  const rows = await (await (await withTwoGraphs()).query('SELECT ?o { ?s ?p ?o }')).toArray();
  expect(JSON.parse(JSON.stringify(rows))).toEqual([{ o: { termType: 'NamedNode', value: `${EX}b` } }]);
});

test.each([
  ['open with a path', () => Repository.open('data'), /options as an object/],
  ['open with another name for the location', () => Repository.open({ path: 'data' }), /"location"/],
  ['open with a URL for the location', () => Repository.open({ location: new URL('file:///data') }), /a string/],
  ['open with a URL for the model', () => Repository.open({ model: new URL('file:///model.ttl') }), /{ text }/],
  ['new', async () => new Repository(), /Repository.open/],
  ['setModel with a path', (store) => store.setModel('model.ttl'), /{ text }/],
  ['planModel with a path', (store) => store.planModel('model.ttl'), /{ text }/],
  ['subscribe with a callback', (store) => store.subscribe({}, () => {}), /no callback/],
  ['a misspelt pattern', (store) => store.subscribe({ s: ex('a') }), /has no "s"/],
  ['observeNode with a callback', (store) => store.observeNode(ex('a'), () => {}), /no callback/],
  ['observeQuery with a callback', (store) => store.observeQuery('ASK {}', () => {}), /no callback/],
  ['explain without a text', (store) => store.explain(), /must be a string/],
])('%s is told what is expected', async (_, call, problem) => {
  const refusal = await call(await openRepository()).catch((error) => error);
  expect(refusal).toBeInstanceOf(UsageError);
  expect(refusal.message).toMatch(problem);
});
