import { expect, test } from 'vitest';
import { generateLubm } from '../../bench/data/lubm.js';
import { canonicalAnswer } from '../../bench/queries/compare-answers.js';
import { LUBM_QUERIES } from '../../bench/queries/lubm.js';
import { Repository } from '../../src/index.js';

const generate = (triples, seed?) => [...generateLubm(triples, seed)].join('');

test('the generator gives exactly as many different triples as it is asked for', () => {
  const lines = generate(12_345).trimEnd().split('\n');
  expect([lines.length, new Set(lines).size]).toEqual([12_345, 12_345]);
});

test('a smaller data set is the start of a larger one with the same seed', () => {
  expect(generate(12_000).startsWith(generate(500))).toBe(true);
  expect(generate(500, 2)).not.toBe(generate(500));
});

test('a search gives the answer of the standard query that the peers run in its place', async () => {
  const repository = await Repository.open();
  await repository.load({ content: generate(10_000), syntax: 'nt' });
  async function answer(text) {
    const result = await repository.query(text);
    const rows = (await result.toArray()).map((row) => result.variables.map((name) => row.get(name).value));
    return canonicalAnswer(rows, false);
  }
  const { text, standard } = LUBM_QUERIES.find(({ name }) => name === 'search-group');
  expect(await answer(text)).toContain('Department0');
  expect(await answer(text)).toBe(await answer(standard));
  await repository.close();
});
