import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ModelError, Repository } from '../../src/index.js';
import { DEFAULT_MODEL } from '../../src/model/default-model.js';
import { writeFile } from '../support/product.js';
import { scratchDirectory } from '../support/scratch.js';

const modelWithPort = (port) => `${DEFAULT_MODEL}\nmdlc:main mdlc:serverPort ${port} .\n`;

/** Opens and closes a repository. The port tells which model was in force. */
async function visit(options) {
  const warnings = [];
  const repository = await Repository.open({ ...options, onWarning: (warning) => warnings.push(warning) });
  const { settings } = await repository.model();
  await repository.close();
  return { port: settings.serverPort, warnings };
}

test('without a location, the store is in memory and the model may be a file', async () => {
  const model = writeFile(scratchDirectory(), 'model.ttl', modelWithPort(1));
  expect(await visit({ model })).toEqual({ port: 1, warnings: [] });
});

test('a new location gets the default model file, and keeps its data', async () => {
  const location = join(scratchDirectory(), 'new', 'store');
  const writer = await Repository.open({ location });
  await writer.update('INSERT DATA { <urn:a> <urn:p> "kept" }');
  await writer.close();
  expect(readFileSync(join(location, 'repo_model.ttl'), 'utf8')).toBe(DEFAULT_MODEL);

  const reader = await Repository.open({ location, readOnly: true });
  const rows = await (await reader.query('SELECT ?o { ?s ?p ?o }')).toArray();
  await reader.close();
  expect(rows.map((row) => row.get('o').value)).toEqual(['kept']);
});

test('a model file that is already in a new location is used', async () => {
  const location = scratchDirectory();
  writeFile(location, 'repo_model.ttl', modelWithPort(1));
  expect((await visit({ location })).port).toBe(1);
});

test('a named model is remembered, read again, and outlives its file', async () => {
  const location = scratchDirectory();
  const model = writeFile(scratchDirectory(), 'model.ttl', modelWithPort(1));
  await visit({ location, model });
  expect(existsSync(join(location, 'repo_model.ttl'))).toBe(false);

  writeFile(model, '', modelWithPort(2));
  expect(await visit({ location, readOnly: true })).toEqual({ port: 1, warnings: [expect.stringMatching(/changed/)] });
  expect(await visit({ location })).toEqual({ port: 2, warnings: [] });

  rmSync(model);
  expect(await visit({ location })).toEqual({ port: 2, warnings: [expect.stringContaining(`${model} is gone`)] });
});

test("a copied location follows its own model file, not the original's", async () => {
  const [original, copy] = [scratchDirectory(), scratchDirectory()];
  await visit({ location: original });
  cpSync(original, copy, { recursive: true });
  writeFile(original, 'repo_model.ttl', modelWithPort(1));
  writeFile(copy, 'repo_model.ttl', modelWithPort(2));
  expect((await visit({ location: copy })).port).toBe(2);
});

test('a bad edit is reported with its path, and the stored model stays', async () => {
  const location = scratchDirectory();
  const file = writeFile(location, 'repo_model.ttl', modelWithPort(1));
  await visit({ location });
  writeFile(location, 'repo_model.ttl', '\nnot turtle');
  await expect(visit({ location })).rejects.toMatchObject({ name: 'ModelError', place: { file, line: 2 } });
  rmSync(file);
  expect((await visit({ location })).port).toBe(1);
});

test.each([
  { name: 'a bad model', options: { model: { text: 'not turtle' } }, error: ModelError },
  { name: 'a missing model file', options: { model: 'no-such-model.ttl' }, error: /no-such-model.ttl: cannot be read/ },
  { name: 'a read-only open', options: { readOnly: true }, error: /there is no store/ },
])('$name creates nothing', async ({ options, error }) => {
  const location = join(scratchDirectory(), 'store');
  await expect(visit({ location, ...options })).rejects.toThrow(error);
  expect(existsSync(location)).toBe(false);
});
