import { expect, test } from 'vitest';
import { inChunks } from '../../formats/helpers.js';
import { openRepository } from '../../support/repository.js';

const DOCUMENT = '{\n"@context": ["x:context", {"ex": "x:ex/"}], "@id": "x:a", "name": "Ann", "age": 7}';
const FILES = { 'x:context': '{"@context": {"name": "x:name"}}', 'x:document': DOCUMENT };
const remote = { get: async (url) => ({ url, content: inChunks(Buffer.from(FILES[url]), 10) }) };

async function names(repository) {
  const rows = await (await repository.query('SELECT ?name { <x:a> <x:name> ?name }')).toArray();
  return rows.map((row) => row.get('name').value);
}

test('a load takes contexts from the remote access, and warns of keys that they lack', async () => {
  const repository = await openRepository({ remote });
  const { warnings } = await repository.load({ content: DOCUMENT });
  expect(await names(repository)).toEqual(['Ann']);
  expect(warnings).toEqual([expect.stringContaining('left out: "age"')]);
});

test('a load keeps the prefixes of an inline context', async () => {
  const repository = await openRepository({ remote });
  await repository.load({ content: DOCUMENT });
  const [row] = await (await repository.query('SELECT (ex:b AS ?iri) {}')).toArray();
  expect(row.get('iri').value).toBe('x:ex/b');
});

test('LOAD takes contexts from the remote access', async () => {
  const repository = await openRepository({ remote });
  await repository.update('LOAD <x:document>');
  expect(await names(repository)).toEqual(['Ann']);
});

test('a remote context is refused without remote access', async () => {
  const repository = await openRepository();
  await expect(repository.load({ content: DOCUMENT, name: 'a.jsonld' })).rejects.toThrow(
    /^a.jsonld:2:\d+: .*not allowed/,
  );
});
