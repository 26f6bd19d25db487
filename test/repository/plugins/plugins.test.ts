import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DataFactory } from 'n3';
import { describe, expect, test } from 'vitest';
import { Repository } from '../../../src/index.js';
import { integerLiteral, literal, namedNode, quad, rewritePattern } from '../../../src/plugin.js';
import { recorded, recorder, recordingKind } from '../../model/routing/recording-kind.js';
import { EX, loadTrig, openRepository, rowsOf, sortedRowsOf, update, withPrefixes } from '../../support/repository.js';
import { scratchDirectory } from '../../support/scratch.js';

const data = ':a :p 1, 2 . :b :p 2 ; :q 5 .';
const open = (abilities, options = {}) =>
  openRepository({ plugins: [{ name: 'mine', ...abilities }], data, ...options });
const fail = () => {
  throw new Error('boom');
};

describe('a function', () => {
  test('may be a closure, and give the terms of another library', async () => {
    let calls = 0;
    const add = (left, right) => (calls++, DataFactory.literal(Number(left.value) + Number(right.value)));
    const repository = await open({ functions: { [`${EX}add`]: add } });
    expect(await rowsOf(repository, 'SELECT ?s { ?s :p ?o FILTER(:add(?o, 1) + 1 = 3) }')).toEqual([{ s: ':a' }]);
    expect(calls).toBeGreaterThan(0);
  });

  test('that gives nothing leaves the variable unbound', async () => {
    const repository = await open({ functions: { [`${EX}f`]: () => undefined } });
    expect(await rowsOf(repository, 'SELECT (:f() AS ?x) {}')).toEqual([{}]);
  });

  test.each([
    { name: 'throws', call: fail, cause: 'boom' },
    { name: 'gives no term', call: () => 3, cause: 'expected an RDF/JS IRI, blank node or literal, but got a plain' },
    { name: 'gives a bad tag', call: () => literal('x', 'e n'), cause: '"e n" is not a language tag' },
    { name: 'is async', call: async () => fail(), cause: 'it must not be async' },
  ])('that $name fails the update, which changes nothing', async ({ call, cause }) => {
    const repository = await open({ functions: { [`${EX}f`]: call } });
    await expect(update(repository, 'CLEAR ALL ; INSERT { :a :r ?x } WHERE { BIND(:f() AS ?x) }')).rejects.toThrow(
      `the plug-in "mine" failed in the function <${EX}f>: ${cause}`,
    );
    expect(await rowsOf(repository, 'SELECT * { ?s ?p ?o }')).toHaveLength(4);
  });
});

describe('an aggregate', () => {
  const tally = () => {
    const terms = [];
    return { add: (term) => terms.push(term.value), result: () => integerLiteral(terms.length) };
  };

  test.each([
    ['SELECT (:tally(?o) AS ?n) { ?s :p ?o }', [{ n: '3' }]],
    ['SELECT (:tally(DISTINCT ?o) AS ?n) { ?s :p ?o }', [{ n: '2' }]],
    ['SELECT (:tally(?o) AS ?n) { ?s :none ?o }', [{ n: '0' }]],
    ['SELECT (:tally(?x) AS ?n) { ?s :p ?o OPTIONAL { ?s :q ?x } }', [{ n: '1' }]],
    ['SELECT ?s { ?s :p ?o } GROUP BY ?s HAVING (:tally(?o) > 1)', [{ s: ':a' }]],
  ])('answers %s', async (text, rows) => {
    expect(await rowsOf(await open({ aggregates: { [`${EX}tally`]: tally } }), text)).toEqual(rows);
  });

  test('works in an update, and is refused in a FILTER', async () => {
    const repository = await open({ aggregates: { [`${EX}tally`]: tally } });
    await update(repository, 'INSERT { :all :n ?n } WHERE { SELECT (:tally(?o) AS ?n) { ?s ?p ?o } }');
    expect(await rowsOf(repository, 'SELECT ?n { :all :n ?n }')).toEqual([{ n: '4' }]);
    await expect(rowsOf(repository, 'SELECT * { FILTER(:tally(1)) }')).rejects.toThrow('cannot be used in FILTER');
  });
});

describe('a parser', () => {
  const parsing = (parse) => ({
    parsers: [{ name: 'pairs', mediaTypes: ['text/x-pairs'], extensions: ['pairs'], parse }],
  });
  const statement = quad(DataFactory.blankNode('a b'), namedNode(`${EX}r`), literal('x'));

  test('gets decompressed text, fills the chosen graph, and has new blank nodes for each source', async () => {
    const repository = await open(
      parsing(async function* (chunks) {
        for await (const text of chunks) yield quad(statement.subject, statement.predicate, literal(text));
      }),
    );
    const sources = [
      { name: 'x.PAIRS.gz', content: gzipSync('same') },
      { mediaType: 'text/x-pairs; charset=utf-8', content: 'same' },
    ];
    await repository.load(sources, { graph: namedNode(`${EX}g`) });
    const row = { g: ':g', o: '"same"' };
    expect(await sortedRowsOf(repository, 'SELECT ?g ?o { GRAPH ?g { ?s :r ?o } }')).toEqual([row, row]);
  });

  test.each([
    { last: () => Object.assign(new Error('bad'), { line: 7 }), isThrown: true, message: 'x.pairs:7: bad' },
    { last: () => ({ ...statement, subject: literal('s') }), message: 'x.pairs: a literal cannot be a subject' },
  ])('loads nothing after $message', async ({ last, isThrown, message }) => {
    const repository = await open(
      parsing(function* () {
        yield statement;
        if (isThrown) throw last();
        yield last();
      }),
    );
    await expect(repository.load({ name: 'x.pairs', content: '' })).rejects.toThrow(
      `${message} (the pairs parser of the plug-in "mine")`,
    );
    expect(await rowsOf(repository, 'SELECT * { ?s :r ?o }')).toEqual([]);
  });
});

describe('a node kind', () => {
  const model = `mdlc:main mdlc:node ${recorder()} .`;

  test('that throws is named, and the write is undone', async () => {
    const repository = await open({ kinds: [recordingKind({ onApply: fail })] }, { model, data: undefined });
    await expect(loadTrig(repository, data)).rejects.toThrow(`"mine" failed in the node kind <${EX}recorder>: boom`);
    expect(await rowsOf(repository, 'SELECT * { ?s ?p ?o }')).toEqual([]);
  });

  test('that the stored model needs is asked for, and nothing is lost without it', async () => {
    const location = scratchDirectory();
    const plugins = [{ name: 'mine', kinds: [recordingKind()] }];
    const first = await Repository.open({ location, plugins, model: { text: withPrefixes(model) } });
    await loadTrig(first, ':a :p 1 .');
    await first.close();

    for (const readOnly of [false, true]) {
      await expect(Repository.open({ location, readOnly })).rejects.toThrow(/recorder.*--plugin/);
    }
    const again = await Repository.open({ location, plugins, readOnly: true });
    expect(await recorded(again).finally(() => again.close())).toEqual([':a :p 1']);
  });

  test('whose schema has become stricter refuses the stored model', async () => {
    const location = scratchDirectory();
    const kind = recordingKind();
    const plugins = [{ name: 'mine', kinds: [kind] }];
    await (await Repository.open({ location, plugins, model: { text: withPrefixes(model) } })).close();

    const schema = { ...kind.schema, required: [...kind.schema.required, `${EX}query`] };
    const stricter = [{ name: 'mine', kinds: [{ ...kind, schema }] }];
    await expect(Repository.open({ location, plugins: stricter, readOnly: true })).rejects.toThrow('needs :query');
  });
});

test('an operator that throws is named', async () => {
  const operator = {
    label: 'x',
    variables: [],
    alwaysBound: [],
    estimateRows: () => 1,
    async *run() {
      yield fail();
    },
  };
  const claim = (part) => (part.kind === 'service' ? { kind: 'custom', operator } : part);
  const repository = await open({ rewrite: (pattern) => rewritePattern(pattern, claim) });
  await expect(rowsOf(repository, 'SELECT * { SERVICE :x {} }')).rejects.toThrow('"mine" failed in its rewrite: boom');
});

test.each([
  [['words.js'], 'plugins[0] has the wrong shape: it must be an object'],
  [[{}], 'name must be a text'],
  [[{ name: 'a', function: {} }], '"function" is unknown (did you mean "functions"?)'],
  [[{ name: 'a', functions: { f: fail } }], 'the key "f" of functions must be an absolute IRI'],
  [[{ name: 'a', kinds: [{ ...recordingKind(), apply: 1 }] }], '"a" has the wrong shape: kinds[0].apply must be a'],
  [[{ name: 'a', parsers: [{ name: 'p', mediaTypes: [], extensions: ['.p'], parse: fail }] }], 'without the dot'],
  [['a', 'b'].map((name) => ({ name, functions: { 'urn:f': fail } })), 'given twice, by the plug-ins "a" and "b"'],
])('bad plug-ins create no store (%#)', async (plugins, message) => {
  const location = join(scratchDirectory(), 'store');
  await expect(Repository.open({ location, plugins })).rejects.toThrow(message);
  expect(existsSync(location)).toBe(false);
});
