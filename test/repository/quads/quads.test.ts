import { EventEmitter, once } from 'node:events';
import { Readable } from 'node:stream';
import { QueryEngine } from '@comunica/query-sparql-rdfjs-lite';
import { StreamParser } from 'n3';
import { describe, expect, test, vi } from 'vitest';
import { CancelledError, DataError, QueryError, UsageError } from '../../../src/index.js';
import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { EX, openRepository, rowsOf, testOnEveryStore } from '../../support/repository.js';
import {
  blankNode,
  contents,
  defaultGraph,
  ex,
  label,
  lines,
  literal,
  namedNode,
  NO_INDEXES,
  numbered,
  quad,
  search,
  variable,
} from '../support.js';

const DATA = ':a :knows :b, [ :label "anon" ] . :b :label "Bea"@en . :g { :a :knows :c }';

describe('add and delete', () => {
  test('tell what really changed, and keep the indexes current', async () => {
    const repository = await openRepository();
    expect(await repository.add(label('a', 'gin'))).toEqual({ added: 1, removed: 0 });
    expect(await repository.add(new Set([label('a', 'gin'), label('b', 'gin')]))).toEqual({ added: 1, removed: 0 });
    expect(await repository.delete([label('a', 'gin'), label('c', 'rum')])).toEqual({ added: 0, removed: 1 });
    expect(await search(repository, 'gin')).toEqual([':b']);
  });

  test('share one commit when they are not awaited, in the order of their calls', async () => {
    const backend = new MemoryBackend();
    const repository = await openRepository({ backend });
    const commit = vi.spyOn(backend, 'commit');
    const writes = [...numbered(200).map((quad) => repository.add(quad)), repository.delete(numbered(2))];
    expect((await Promise.all(writes)).at(-1)).toEqual({ added: 0, removed: 2 });
    expect(commit).toHaveBeenCalledTimes(1);
    expect(await repository.size()).toBe(198);
  });

  testOnEveryStore('take a stream of the same store', {}, async (repository) => {
    await repository.add(numbered(300));
    expect(await repository.delete(repository.match())).toEqual({ added: 0, removed: 300 });
  });

  test('take a stream of more quads than are buffered', async () => {
    const repository = await openRepository({ model: NO_INDEXES });
    await repository.add(numbered(5000));
    expect(await repository.delete(repository.match())).toEqual({ added: 0, removed: 5000 });
  });

  test('take back the blank nodes that came out', async () => {
    const repository = await openRepository({ data: DATA });
    const [named] = await repository.match(null, null, literal('anon')).toArray();
    const node = blankNode(named.subject.value);
    await repository.add(quad(node, ex('age'), literal(3)));
    expect(await rowsOf(repository, 'SELECT ?age { :a :knows/:age ?age }')).toEqual([{ age: '3' }]);
    expect(await repository.delete(named)).toMatchObject({ removed: 1 });
    expect((await repository.node(node)).size).toBe(1);
  });

  const [a, p] = [ex('a'), ex('p')];
  test.each([
    [quad(namedNode('a'), p, a), /the subject of quad 2: .*relative/],
    [quad(a, p, namedNode('urn:a b')), /the object of quad 2: .*space/],
    [quad(a, p, literal('1', namedNode('integer'))), /the object of quad 2: .*relative/],
    [quad(a, p, literal('x', 'not a tag')), /language tag/],
    [quad(a, p, literal('\ud800')), /surrogate/],
    [quad(literal('x'), p, a), /subject of quad 2: it cannot be a literal/],
    [quad(a, blankNode(), a), /predicate of quad 2: it must be an IRI/],
    [quad(a, p, variable('x')), /got a Variable/],
    [quad(a, p, quad(a, p, a)), /got a Quad/],
    [{ subject: a, predicate: p, object: 'text' }, /got a plain string/],
    [a, /item 2 is not an RDF\/JS quad/],
  ])('refuse all for one bad quad (%#)', async (bad, message) => {
    const repository = await openRepository();
    for (const quads of [[label('a', 'x'), bad], new Set([label('a', 'x'), bad])]) {
      await expect(repository.add(quads)).rejects.toThrow(message);
      await expect(repository.add(quads)).rejects.toBeInstanceOf(DataError);
    }
    expect(await repository.size()).toBe(0);
  });

  test('accept an odd IRI on request, and always remove one', async () => {
    const repository = await openRepository();
    const odd = quad(namedNode('a b'), p, a);
    await repository.add(odd, { strict: false });
    expect(await repository.has(odd)).toBe(true);
    expect(await repository.delete(odd)).toMatchObject({ removed: 1 });
  });
});

describe('reading', () => {
  test('matches in all graphs unless one is given', async () => {
    const repository = await openRepository({ data: DATA });
    expect(await repository.countQuads(ex('a'), variable('p'))).toBe(3);
    expect(await repository.countQuads(ex('a'), null, null, defaultGraph())).toBe(2);
    expect(await repository.countQuads(literal('anon'))).toBe(0);
    expect(await repository.has(quad(ex('a'), ex('knows'), ex('c')))).toBe(false);
    expect(lines(await repository.match(null, null, null, ex('g')).toArray())).toEqual([':a :knows :c :g']);
    expect(() => repository.match(`${EX}a`)).toThrow(UsageError);
  });

  test('gives a node as a dataset of its own', async () => {
    const repository = await openRepository({ data: DATA });
    const node = await repository.node(`${EX}a`);
    expect(lines(node.match(null, null, ex('c')))).toEqual([':a :knows :c :g']);
    node.delete(quad(ex('a'), ex('knows'), ex('b'))).add(label('a', 'Al'));
    expect([node.size, node.has(label('a', 'Al')), await repository.has(label('a', 'Al'))]).toEqual([3, true, false]);
    expect((await repository.node(ex('a'), { graph: ex('g') })).size).toBe(1);
  });

  const readers = {
    match: async (repository, signal) => repository.match(null, null, null, null, { signal }),
    select: (repository, signal) => repository.query('SELECT * { ?s ?p ?o }', { signal }),
    construct: async (repository, signal) =>
      (await repository.query('CONSTRUCT WHERE { ?s ?p ?o }', { signal })).quads(),
    dump: async (repository, signal) => (await repository.dump({ signal })).quads(),
  };
  describe.each(Object.entries(readers))('%s', (_, read) => {
    test.each([5, 3000])('stops at the next of %i items after an abort', async (count) => {
      const repository = await openRepository({ model: NO_INDEXES });
      await repository.add(numbered(count));
      const controller = new AbortController();
      const items = (await read(repository, controller.signal))[Symbol.asyncIterator]();
      await items.next();
      controller.abort();
      await expect(items.next()).rejects.toBeInstanceOf(CancelledError);
    });

    test.each(['left', 'aborted'])('frees its snapshot when it is %s', async (how) => {
      const backend = new MemoryBackend();
      const repository = await openRepository({ backend, model: NO_INDEXES });
      await repository.add(numbered(3000));
      const commit = vi.spyOn(backend, 'commit');
      let writes = 0;
      const holdsOldVersion = async () => {
        for (const step of [1, 2]) await repository.add(label('new', `${step} ${writes++}`));
        const [{ version, freeThrough }] = commit.mock.lastCall;
        return freeThrough < version - 1;
      };
      const controller = new AbortController();
      const items = (await read(repository, controller.signal))[Symbol.asyncIterator]();
      await items.next();
      expect(await holdsOldVersion()).toBe(true);
      if (how === 'left') await items.return();
      else controller.abort();
      expect(await holdsOldVersion()).toBe(false);
    });
  });
});

describe('as an RDF/JS Store', () => {
  test('imports, removes and deletes graphs', async () => {
    const repository = await openRepository();
    const parsed = Readable.from([`PREFIX : <${EX}> :a :p 1, 2 . :b :p 3 . :g { :a :p 4 }`]).pipe(new StreamParser());
    await once(repository.import(parsed), 'end');
    await once(repository.remove(repository.match(ex('b'))), 'end');
    await once(repository.removeMatches(null, null, literal(1)), 'end');
    await once(repository.deleteGraph(`${EX}g`), 'end');
    expect(await contents(repository)).toEqual([':a :p 2']);
    expect(() => repository.deleteGraph()).toThrow(UsageError);
  });

  test('imports nothing from a stream that fails before its turn', async () => {
    const repository = await openRepository();
    const stream = new EventEmitter();
    const events = repository.import(stream);
    stream.emit('data', label('a', 'x'));
    stream.emit('error', new Error('broken'));
    await expect(once(events, 'end')).rejects.toThrow('broken');
    expect(await repository.size()).toBe(0);
  });

  test('is queried and updated by Comunica', async () => {
    const repository = await openRepository({ data: DATA });
    const [engine, context] = [new QueryEngine(), () => ({ sources: [repository] })];
    const rows = await engine.queryBindings(`PREFIX : <${EX}> SELECT ?l { :a :knows ?x . ?x :label ?l }`, context());
    expect((await rows.toArray()).map((row) => row.get('l').value).sort()).toEqual(['Bea', 'anon']);

    const rename = 'DELETE { ?s :label ?l } INSERT { ?s :label "Beatrix" } WHERE { ?s :label ?l FILTER isIRI(?s) }';
    await engine.queryVoid(`PREFIX : <${EX}> ${rename} ; DROP GRAPH :g`, context());
    expect([await search(repository, 'beatrix'), await search(repository, 'bea')]).toEqual([[':b'], []]);
    expect(await repository.size()).toBe(4);
  });
});

test('calls in the manner of other libraries are told what is expected', async () => {
  const repository = await openRepository();
  for (const source of ['<urn:a> <urn:p> 1 .', [label('a', 'x')], Readable.from(['text']), undefined]) {
    await expect(repository.load(source)).rejects.toThrow(/load takes a source such as/);
  }
  await expect(repository.query({ type: 'project' })).rejects.toBeInstanceOf(UsageError);
  await expect(repository.add(ex('a'), ex('p'), ex('b'))).rejects.toThrow(/one quad, or an array/);
});

test('functions, parsers and prefixes are options of open', async () => {
  const repository = await openRepository({
    prefixes: { my: 'urn:my:' },
    functions: { 'urn:my:shout': ({ value }) => literal(value.toUpperCase()) },
    parsers: [{ name: 'one', mediaTypes: ['text/x-one'], extensions: ['one'], parse: () => [label('a', 'gin')] }],
  });
  await repository.load({ content: '', name: 'a.one' });
  expect(await rowsOf(repository, 'SELECT (my:shout(?o) AS ?x) { ?s ?p ?o }')).toEqual([{ x: '"GIN"' }]);
  await expect(repository.query('SELECT (my:other(1) AS ?x) {}')).rejects.toBeInstanceOf(QueryError);
});
