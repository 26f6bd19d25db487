import { expect, onTestFinished, test } from 'vitest';
import { Repository } from '../../../src/index.js';
import { BUILT_IN_PREFIXES, COMMON_PREFIXES } from '../../../src/rdf/prefixes.js';
import { scratchDirectory } from '../../support/scratch.js';

async function open(options = {}) {
  const repository = await Repository.open(options);
  onTestFinished(() => repository.close());
  return repository;
}

async function expand(repository, name, prologue = '') {
  const [row] = await (await repository.query(`${prologue} SELECT (${name} AS ?iri) {}`)).toArray();
  return row.get('iri').value;
}

test('the list starts with the common vocabularies, and a change outlives the process', async () => {
  const location = scratchDirectory();
  const first = await Repository.open({ location });
  expect(await first.prefixes()).toEqual({ ...COMMON_PREFIXES, ...BUILT_IN_PREFIXES });
  await first.changePrefixes({ ex: 'urn:ex:', dc: null });
  await first.clear();
  await first.close();

  const second = await open({ location, readOnly: true });
  expect(await expand(second, 'ex:a')).toBe('urn:ex:a');
  expect(await expand(second, 'dcterms:title')).toBe('http://purl.org/dc/terms/title');
  await expect(expand(second, 'dc:title')).rejects.toThrow('unknown prefix "dc:"');
  await expect(second.changePrefixes({})).rejects.toThrow('reading only');
});

test('a declaration overrides the list, in the query and in what its answer is shortened with', async () => {
  const repository = await open();
  await repository.changePrefixes({ ex: 'urn:ex:' });
  expect(await expand(repository, 'ex:a', 'PREFIX ex: <urn:own:>')).toBe('urn:own:a');
  expect(await expand(repository, 'geo:lat', 'PREFIX geo: <urn:own:>')).toBe('urn:own:lat');
  expect((await repository.query('PREFIX ex: <urn:own:> ASK {}')).prefixes.ex).toBe('urn:own:');
});

test('an update sees the change that was asked for just before it', async () => {
  const repository = await open();
  await Promise.all([repository.changePrefixes({ ex: 'urn:ex:' }), repository.update('INSERT DATA { ex:s ex:p 1 }')]);
  expect((await repository.query('ASK { <urn:ex:s> ?p 1 }')).value).toBe(true);
});

test('the built-in prefixes survive any replacement', async () => {
  const repository = await open();
  expect(await repository.changePrefixes({ ex: 'urn:ex:', geo: 'urn:geo:', ql: null }, { mode: 'replace' })).toEqual({
    prefixes: { ...BUILT_IN_PREFIXES, ex: 'urn:ex:' },
    warnings: [expect.stringMatching(/^geo: is built in/), expect.stringMatching(/^ql: is built in/)],
  });
});

test.each([
  { changes: { 'ex:': 'urn:a' }, message: 'without the colon' },
  { changes: { '1st': 'urn:a' }, message: 'start with a letter' },
  { changes: JSON.parse('{"__proto__": "urn:a"}'), message: 'start with a letter' },
  { changes: { ex: '<urn:a>' }, message: 'without < and >' },
  { changes: { ex: 'urn:a b' }, message: 'cannot contain a space' },
  { changes: { ex: 'example.org/' }, message: 'scheme' },
  { changes: { fine: 'urn:a', ex: 1 }, message: 'must be a string' },
  { changes: [], message: 'must be an object' },
])('$changes changes nothing', async ({ changes, message }) => {
  const repository = await open();
  await expect(repository.changePrefixes(changes, { mode: 'replace' })).rejects.toThrow(message);
  expect(await repository.prefixes()).toEqual({ ...COMMON_PREFIXES, ...BUILT_IN_PREFIXES });
});

test('a load adds the prefixes whose names are free, and says which were not', async () => {
  const repository = await open();
  const { warnings } = await repository.load([
    { content: '@prefix ex: <urn:ex:> . @prefix schema: <https://schema.org/> . PREFIX : <urn:mine:> :a ex:p 1 .' },
    { content: '@prefix ex: <urn:later:> . @prefix constructor: <urn:c:> . @prefix relative: <here/> .' },
    { content: `<rdf:RDF xmlns:rdf="${COMMON_PREFIXES.rdf}" xmlns:art="urn:art:"/>` },
  ]);
  expect(warnings).toEqual([expect.stringContaining('schema: as <https://schema.org/>')]);
  const added = { '': 'urn:mine:', ex: 'urn:ex:', constructor: 'urn:c:', art: 'urn:art:' };
  expect(await repository.prefixes()).toEqual({ ...COMMON_PREFIXES, ...BUILT_IN_PREFIXES, ...added });
  expect((await repository.query('ASK { :a ex:p 1 }')).value).toBe(true);
});

test('a load that fails, or is told not to, adds no prefixes', async () => {
  const repository = await open();
  await expect(repository.load({ content: '@prefix ex: <urn:ex:> . ex:a ex:b .' })).rejects.toThrow('line 1');
  await repository.load({ content: '@prefix ex: <urn:ex:> . ex:a ex:b 1 .' }, { adoptPrefixes: false });
  expect(await repository.prefixes()).not.toHaveProperty('ex');
});

test('loads do not grow the list without bound', async () => {
  const repository = await open();
  const content = Array.from({ length: 1000 }, (_, number) => `@prefix ns${number}: <urn:${number}:> .`).join('\n');
  expect((await repository.load({ content })).warnings).toEqual([expect.stringContaining('not kept')]);
  expect(Object.keys(await repository.prefixes())).toHaveLength(250);
});
