import { onTestFinished, test } from 'vitest';
import { termToTurtle } from '../../src/formats/term-syntax.js';
import { BUILT_IN_PREFIXES, COMMON_PREFIXES } from '../../src/rdf/prefixes.js';
import { Repository } from '../../src/repository/repository.js';
import { TEST_STORES } from './backends.js';

export const EX = 'http://example.org/';

/** Declared for every model, data text, query and update that goes through these helpers. A text's own win. */
const PREFIXES = {
  '': EX,
  ex: EX,
  mdlc: 'http://the-qa-company.com/modelcompiler/',
  ...COMMON_PREFIXES,
  ...BUILT_IN_PREFIXES,
};

const DECLARED = Object.entries(PREFIXES);

/** Puts the declarations on the text's first line, so that line numbers stay as written. */
export function withPrefixes(text) {
  const declarations = DECLARED.map(([prefix, iri]) => `PREFIX ${prefix}: <${iri}> `);
  return declarations.join('') + text;
}

/**
 * A repository that is closed when the current test ends. `model` is Turtle, `data` is TriG, `store` is one of
 * `TEST_STORES`, `kinds` become a plug-in, and the rest goes to `Repository.open`.
 */
export async function openRepository({ model, data, kinds, store = TEST_STORES[0], ...options } = {}) {
  const repository = await Repository.open({
    backend: store.backend(),
    ...store.options,
    plugins: kinds && [{ name: 'test', kinds }],
    model: model === undefined ? undefined : { text: withPrefixes(model), file: 'model.ttl' },
    ...options,
  });
  onTestFinished(() => repository.close());
  if (data) await loadTrig(repository, data);
  return repository;
}

/** One test for each of `TEST_STORES`. `setup` is as for `openRepository`, and `check` gets the repository. */
export function testOnEveryStore(name, setup, check) {
  for (const store of TEST_STORES) {
    test(`${name} (${store.name})`, async () => check(await openRepository({ ...setup, store })));
  }
}

export function loadTrig(repository, data, options) {
  return repository.load({ content: withPrefixes(data), syntax: 'trig' }, options);
}

export function update(repository, text, options) {
  return repository.update(withPrefixes(text), options);
}

export function query(repository, text, options) {
  return repository.query(withPrefixes(text), options);
}

/** Rows such as `{ s: ':a', name: '"Ann"@en', age: '42' }`, in the query's order. Unbound variables are left out. */
export async function rowsOf(repository, text, options) {
  const rows = await (await query(repository, text, options)).toArray();
  return rows.map((row) => Object.fromEntries([...row].map(([key, term]) => [key.value, compact(term)])));
}

/** Like `rowsOf`, for a query without ORDER BY: sorted by the text of their terms, from the first column on. */
export async function sortedRowsOf(repository, text, options) {
  const keyOf = (row) => Object.values(row).join('\0');
  const rows = await rowsOf(repository, text, options);
  return rows.sort((left, right) => Number(keyOf(left) > keyOf(right)) - Number(keyOf(left) < keyOf(right)));
}

/** The term as Turtle writes it, with a prefix where one fits. */
export function compact(term) {
  return termToTurtle(term).replace(/<([^<>"]*)>$/, (written, iri) => {
    const match = DECLARED.find(([, namespace]) => iri.startsWith(namespace));
    return match ? `${match[0]}:${iri.slice(match[1].length)}` : written;
  });
}
