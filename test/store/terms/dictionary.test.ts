import { expect, test } from 'vitest';
import { termKey } from '../../../src/rdf/term-key.js';
import { blankNode, literal, namedNode } from '../../../src/rdf/terms.js';
import { XSD } from '../../../src/rdf/vocabulary.js';
import { FIRST_LOCAL_ID, NO_TERM } from '../../../src/store/terms/dictionary.js';
import { openStore } from '../helpers.js';

const add = (store, keys) => store.write((transaction) => transaction.addTerms(keys));
const idsOf = (store, keys) => store.read(({ dictionary }) => dictionary.idsOf(keys));
const termsOf = (store, ids) => store.read(({ dictionary }) => dictionary.termsOf(ids));

test('terms that look alike get ids of their own, and come back as they were written', async () => {
  const terms = [
    namedNode('a'),
    namedNode('_a'),
    namedNode('"a'),
    namedNode(''),
    blankNode('a'),
    literal('a'),
    literal(''),
    literal('a', 'en'),
    literal('1', namedNode(XSD.integer)),
    literal('01', namedNode(XSD.integer)),
    literal('1', namedNode('http://example.org/"type')),
    literal('\0\n\ufeff𠮷'),
    literal('long '.repeat(100_000)),
  ];
  const store = openStore();
  const ids = await add(store, terms.map(termKey));
  expect(new Set(ids).size).toBe(terms.length);
  expect(await termsOf(store, ids)).toEqual(terms);
});

test('a known term keeps its id, and an unknown one has none', async () => {
  const store = openStore();
  const [a, b] = await add(store, ['a', 'b']);
  const [c, bAgain] = await add(store, ['c', 'b']);
  expect(bAgain).toBe(b);
  expect([...(await idsOf(store, ['c', 'd', 'a', 'a']))]).toEqual([c, NO_TERM, a, a]);
  expect(await termsOf(store, Uint32Array.of(NO_TERM, FIRST_LOCAL_ID, a))).toEqual([
    undefined,
    undefined,
    namedNode('a'),
  ]);
});

test.for([
  ['costarring', 'liquid'],
  ['declinate', 'macallums'],
  ['altarage', 'zinke'],
])('%s and %s share a hash, but not an id', async ([first, second]) => {
  const store = openStore();
  const [firstId] = await add(store, [first]);
  expect([...(await idsOf(store, [second]))]).toEqual([NO_TERM]);
  const [secondId] = await add(store, [second]);
  expect(secondId).not.toBe(firstId);
  expect([...(await idsOf(store, [second, first]))]).toEqual([secondId, firstId]);

  const { rows } = await store.read(({ dictionary }) => dictionary.section.trees.hashes.locate(0));
  expect(rows.columns[0][0]).toBe(rows.columns[0][1]);
  expect(new Set(await add(openStore(), [first, second])).size).toBe(2);
});

test('a long list of ids gives the same terms and values when it is read again, with new and local ids among them', async () => {
  const store = openStore();
  const numbers = Array.from({ length: 2500 }, (_, number) => literal(String(number), namedNode(XSD.integer)));
  const ids = [...(await add(store, numbers.map(termKey)))];
  for (const step of [50, 50, 7]) {
    const wanted = numbers.map((_, number) => number).filter((number) => number % step === 0);
    const asked = Uint32Array.of(NO_TERM, FIRST_LOCAL_ID, ...wanted.map((number) => ids[number]));
    const values = await store.read(({ dictionary }) => dictionary.valuesOf(asked));
    expect([...values.numbers]).toEqual([0, 0, ...wanted]);
    expect(await termsOf(store, asked)).toEqual([undefined, undefined, ...wanted.map((number) => numbers[number])]);
  }
});

test('many terms, added in several commits, are found in any order', async () => {
  const store = openStore();
  const keys = Array.from({ length: 900 }, (_, number) => `term${(number * 7919) % 900}`);
  for (const end of [200, 500, 900]) await add(store, keys.slice(0, end));
  const terms = await termsOf(store, await idsOf(store, keys.toReversed()));
  expect(terms.map((term) => term.value)).toEqual(keys.toReversed());
  expect(await store.read(({ dictionary }) => dictionary.size)).toBe(900);
});

test('a long list of known and new keys gets its ids in order, and reads back in one pass', async () => {
  const store = openStore(undefined, {});
  const keys = Array.from({ length: 40_000 }, (_, index) => `é${index}`);
  const known = [keys[32_768], keys[5], keys[39_999]];
  await add(store, known);
  const ids = await add(store, keys);

  const expected = [...new Set([...known, ...keys])];
  expect(Array.from(ids, (id) => expected[id - 1]).join()).toBe(keys.join());
  expect((await idsOf(store, keys)).join()).toBe(ids.join());
  const read = [];
  await store.read(async ({ dictionary }) => {
    for await (const { start, terms } of dictionary.termsInOrder(ids.toSorted())) {
      terms.forEach((term, offset) => (read[start + offset] = term.value));
    }
  });
  expect(read.join()).toBe(expected.join());
});
