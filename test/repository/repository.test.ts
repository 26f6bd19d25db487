import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { CancelledError, DataError, QueryError, TimeoutError, UsageError } from '../../src/base/errors.js';
import { literal, namedNode, variable } from '../../src/rdf/terms.js';
import { createLeaseMemory, Leases } from '../../src/storage/leases.js';
import { EX, loadTrig, openRepository, query, rowsOf, testOnEveryStore, update } from '../support/repository.js';

const NO_INDEX = 'mdlc:main mdlc:timeoutQuery 300 .';
const ALL = 'SELECT * { ?s ?p ?o }';
const numbers = (count) => `:a :p ${Array.from({ length: count }, (_, number) => number).join(', ')} .`;

describe('a result', () => {
  testOnEveryStore('has rows that read like RDF/JS bindings', { data: ':a :name "Ann"@en .' }, async (repository) => {
    const result = await query(repository, 'SELECT ?s ?age ?name { ?s :name ?name OPTIONAL { ?s :age ?age } }');
    expect(result).toMatchObject({ form: 'select', variables: ['s', 'age', 'name'], warnings: [] });
    const [row] = await result.toArray();
    expect([row.get('s'), row.get(variable('name')), row.get('age'), row.get('other')]).toEqual([
      namedNode(`${EX}a`),
      literal('Ann', 'en'),
      undefined,
      undefined,
    ]);
    expect([row.size, row.has('s'), row.has('age')]).toEqual([2, true, false]);
    expect(row.keys()).toEqual([variable('s'), variable('name')]);
    const [same] = await (await query(repository, 'SELECT ?name ?s { ?s :name ?name }')).toArray();
    const [other] = await (await query(repository, 'SELECT ?s (1 AS ?name) { ?s ?p ?o }')).toArray();
    expect([row.equals(same), row.equals(other)]).toEqual([true, false]);
  });

  test('of ASK has a value, and common prefixes need no declaration unless the query is strict', async () => {
    const repository = await openRepository({ data: ':a rdfs:label "a" .' });
    expect(await repository.query('ASK { ?s rdfs:label ?o }')).toMatchObject({ form: 'ask', value: true });
    await expect(repository.query('ASK { ?s rdfs:label ?o }', { strict: true })).rejects.toThrow('rdfs');
  });

  testOnEveryStore('shows the store as it was when the query began', { data: numbers(300) }, async (repository) => {
    const result = await query(repository, ALL);
    await update(repository, 'DROP ALL');
    await update(repository, 'INSERT DATA { :b :p 1 }');
    expect(await result.toArray()).toHaveLength(300);
    await expect(result.toArray()).rejects.toThrow('only once');
  });
});

describe('the snapshot of a query is let go', () => {
  const MANY_ROWS = 'SELECT * { :a :p ?x , ?y , ?z }';

  async function setUp(options) {
    const memory = createLeaseMemory(2);
    const repository = await openRepository({
      model: NO_INDEX,
      data: numbers(60),
      leaseBoard: { memory, slot: 0 },
      ...options,
    });
    const board = new Leases({ memory, slot: 1 });
    return { repository, isHeld: () => board.oldest() < 2 ** 53 };
  }

  test.for([
    { name: 'when the rows end', end: (result) => result.toArray() },
    { name: 'when it is closed unread', end: (result) => result.close() },
    {
      name: 'when the loop is left early',
      end: async (result) => {
        for await (const row of result) if (row.has('x')) break;
      },
    },
    {
      name: 'when it is cancelled',
      end: (result, controller) => {
        controller.abort();
        return expect(result.toArray()).rejects.toThrow(CancelledError);
      },
    },
  ])('$name', async ({ end }) => {
    const { repository, isHeld } = await setUp();
    const controller = new AbortController();
    const result = await query(repository, MANY_ROWS, { signal: controller.signal });
    expect(isHeld()).toBe(true);
    await end(result, controller);
    expect(isHeld()).toBe(false);
  });

  test('at once for ASK, an empty answer and a failure', async () => {
    const { repository, isHeld } = await setUp();
    await query(repository, 'ASK { ?s ?p ?o }');
    await query(repository, 'SELECT * { :nothing ?p ?o }');
    await expect(query(repository, 'SELECT (:unknown(1) AS ?x) {}')).rejects.toThrow(QueryError);
    expect(isHeld()).toBe(false);
  });

  test('at once for a few look-ups, whose rows can still be read only once and not after closing', async () => {
    const { repository, isHeld } = await setUp();
    const few = 'SELECT ?x { VALUES ?x { 1 2 } }';
    const [read, closed] = [await query(repository, few), await query(repository, few)];
    expect(isHeld()).toBe(false);
    const values = [];
    for await (const row of read) values.push(row.get('x').value);
    expect(values).toEqual(['1', '2']);
    await expect(read.toArray()).rejects.toThrow('can be read only once');
    await closed.close();
    await expect(closed[Symbol.asyncIterator]().next()).rejects.toThrow(CancelledError);
  });

  test('at its own time limit, whatever those of other queries are', async () => {
    const { repository, isHeld } = await setUp();
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    onTestFinished(() => vi.useRealTimers());
    const results = [];
    for (const timeoutMs of [30_000, 10_000, 20_000]) results.push(await query(repository, MANY_ROWS, { timeoutMs }));
    vi.advanceTimersByTime(25_000);
    await expect(results[1].toArray()).rejects.toThrow('the time limit of 10 s has passed');
    await expect(results[2].toArray()).rejects.toThrow('the time limit of 20 s has passed');
    expect(isHeld()).toBe(true);
    vi.advanceTimersByTime(5000);
    expect(isHeld()).toBe(false);
  });

  test("at the model's time limit, although nobody reads", async () => {
    const { repository, isHeld } = await setUp({ model: 'mdlc:main mdlc:timeoutQuery 100 .' });
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const result = await query(repository, MANY_ROWS);
    vi.advanceTimersByTime(100_000);
    expect(isHeld()).toBe(false);
    await expect(result.toArray()).rejects.toThrow(new TimeoutError('the time limit of 100 s has passed'));
  });

  test('when a result without a time limit becomes garbage', async () => {
    setFlagsFromString('--expose-gc');
    const collectGarbage = runInNewContext('gc');
    const { repository, isHeld } = await setUp();
    await query(repository, MANY_ROWS, { timeoutMs: 0 }).then(() => expect(isHeld()).toBe(true));
    for (let attempt = 0; attempt < 20 && isHeld(); attempt++) {
      collectGarbage();
      await setImmediate();
    }
    expect(isHeld()).toBe(false);
  });

  test('when the repository closes, and its reader is told', async () => {
    const { repository, isHeld } = await setUp();
    const result = await query(repository, MANY_ROWS);
    const closing = repository.close();
    await Promise.all([closing, expect(query(repository, MANY_ROWS)).rejects.toThrow('the store is closed')]);
    expect(isHeld()).toBe(false);
    await expect(result.toArray()).rejects.toThrow('the store is closed');
  });
});

test.for([
  { method: 'query', text: 'INSERT DATA { <x:a> <x:p> 1 }', message: 'this is an update, but it was sent as a query' },
  { method: 'query', text: '# nothing', message: 'the query is empty' },
  { method: 'update', text: 'ASK {}', message: 'this is a query (ASK), but it was sent as an update' },
  { method: 'query', text: 'SELECT * {\n ?s ?p }', message: 'q.rq:2:' },
])('$method refuses $text', async ({ method, text, message }) => {
  const repository = await openRepository();
  const error = await repository[method](text, { file: 'q.rq' }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(QueryError);
  expect(error.message).toContain(message);
});

describe('an update', () => {
  testOnEveryStore('tells what really changed', { data: ':a :p 1, 2 .' }, async (repository) => {
    const result = await update(repository, 'INSERT DATA { :a :p 2, 3, 4 } ; DELETE DATA { :a :p 1, 9 }');
    expect(result).toEqual({ added: 2, removed: 1, warnings: [] });
  });

  test('takes effect in the order of the calls', async () => {
    const repository = await openRepository();
    await Promise.all([
      update(repository, 'INSERT DATA { :a :p 1 }'),
      update(repository, 'DROP ALL'),
      loadTrig(repository, ':a :p 2 .'),
    ]);
    expect(await rowsOf(repository, 'SELECT ?o { ?s ?p ?o }')).toEqual([{ o: '2' }]);
  });

  test("ends at the model's time limit, and changes nothing", async () => {
    const repository = await openRepository({ model: 'mdlc:main mdlc:timeoutUpdate 7 .', data: ':a :p 1 .' });
    let now = performance.now();
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 4000));
    onTestFinished(() => clock.mockRestore());
    await expect(update(repository, 'INSERT DATA { :a :p 2 } ; INSERT DATA { :a :p 3 }')).rejects.toThrow(
      'limit of 7 s',
    );
    expect(await repository.status()).toMatchObject({ quads: 1 });
  });
});

describe('a load', () => {
  const triples = (name, ...objects) => ({
    name,
    content: objects.map((object) => `<x:a> <x:p> ${object} .\n`).join(''),
  });

  testOnEveryStore('reads all its sources into one commit', {}, async (repository) => {
    const reports = [];
    const sources = [triples('one.nt', '"1"', '_:b'), triples('two.nt', '"1"', '_:b')];
    const result = await repository.load(sources, { onProgress: (progress) => reports.push(progress) });
    expect(result).toEqual({ read: 4, added: 3, warnings: [] });
    expect(reports).toEqual([
      { source: 'one.nt', read: 2 },
      { source: 'two.nt', read: 4 },
    ]);
  });

  testOnEveryStore('keeps nothing if a later source is at fault', {}, async (repository) => {
    async function* sources() {
      yield triples('good.nt', ...Array.from({ length: 200 }, (_, number) => `"${number}"`));
      yield triples('bad.nt', '"1"', '"unclosed');
    }
    const error = await repository.load(sources()).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(DataError);
    expect(error.place).toMatchObject({ file: 'bad.nt', line: 2 });
    expect(await repository.status()).toMatchObject({ quads: 0, terms: 0 });
  });

  test('skips bad lines on request, and can be cancelled', async () => {
    const repository = await openRepository();
    const onInvalidLine = vi.fn();
    expect(await repository.load(triples('a.nt', '"1"', 'oops', '"2"'), { onInvalidLine })).toMatchObject({ added: 2 });
    expect(onInvalidLine).toHaveBeenCalledOnce();
    await expect(repository.load(triples('b.nt', '"3"'), { signal: AbortSignal.abort() })).rejects.toThrow(
      CancelledError,
    );
    expect(await repository.status()).toMatchObject({ quads: 2 });
  });
});

describe('with all the data in named graphs', () => {
  const UNION = 'mdlc:main mdlc:unionDefaultGraph true .';

  test.for([
    { name: 'an empty answer warns', text: ALL, rows: 0, warnings: 1 },
    { name: 'a false ASK warns', text: 'ASK { ?s ?p ?o }', rows: 0, warnings: 1 },
    {
      name: 'an empty answer from GRAPH does not warn',
      text: 'SELECT * { GRAPH ?g { :b ?p ?o } }',
      rows: 0,
      warnings: 0,
    },
    { name: 'the model can make them the default graph', model: UNION, text: ALL, rows: 1, warnings: 0 },
    { name: 'so can a request', options: { unionDefaultGraph: true }, text: ALL, rows: 1, warnings: 0 },
  ])('$name', async ({ model, text, options, rows, warnings }) => {
    const result = await query(await openRepository({ model, data: ':g { :a :p 1 }' }), text, options);
    expect(result.warnings).toEqual(Array(warnings).fill(expect.stringContaining('mdlc:unionDefaultGraph')));
    expect(await result.toArray()).toHaveLength(rows);
  });

  test('a load warns, unless the default graph is their union', async () => {
    const load = async (model) => loadTrig(await openRepository({ model }), ':a :p 1 .', { graph: namedNode('x:g') });
    expect((await load(NO_INDEX)).warnings).toEqual([expect.stringContaining('named graphs')]);
    expect((await load(UNION)).warnings).toEqual([]);
  });
});

test('a read-only repository refuses every write', async () => {
  const repository = await openRepository({ readOnly: true });
  const writes = [
    update(repository, 'DROP ALL'),
    loadTrig(repository, ''),
    repository.reindex(),
    repository.setModel({ text: '' }),
  ];
  await Promise.all(writes.map((write) => expect(write).rejects.toThrow(UsageError)));
});
