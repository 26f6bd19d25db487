import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compileModel } from '../../src/model/compile-model.js';
import { schemaFaults } from '../../src/model/compiler/schema-faults.js';
import { DEFAULT_MODEL } from '../../src/model/default-model.js';
import { MDLC } from '../../src/model/vocabulary.js';
import { registerPlugins } from '../../src/repository/plugins/register-plugins.js';

const compile = (text) => compileModel({ text }, { kinds: registerPlugins().kinds, location: '/data', schemaFaults });
const read = (...path) => readFileSync(join(...path), 'utf8');

test('models/repo_model.ttl is the default model', () => {
  expect(read('models', 'repo_model.ttl')).toBe(DEFAULT_MODEL);
});

test('the default model has a text index and a path index, without ids', () => {
  const found = compile(DEFAULT_MODEL).indexes.map(({ kind, id }) => [kind.type, id]);
  expect(found).toEqual([
    [MDLC.luceneNode, undefined],
    [MDLC.pathSearchNode, undefined],
  ]);
});

test('the suggestions in the default model work', () => {
  const model = compile(DEFAULT_MODEL.replace(/^# (?=my:|mdlc:| {4}|\])/gm, ''));
  expect(model).toMatchObject({ settings: { unionDefaultGraph: true, serverPort: 1234 }, warnings: [] });
  expect(model.indexes).toHaveLength(3);
});

test.each(readdirSync('models'))('%s compiles without a warning', (file) => {
  const { indexes, warnings } = compile(read('models', file));
  expect(warnings).toEqual([]);
  expect(indexes).not.toEqual([]);
});

test.skipIf(!process.env.TRIMARAN_DATA).each([
  ['model_example1.ttl', 1],
  ['model_example2.ttl', 1],
  ['model_example3.ttl', 3],
  ['model_example4.ttl', 6],
  ['model_example5.ttl', 6],
  ['model_example6.ttl', 1],
  ['model_param.ttl', 0],
  ['repo_model.ttl', 0],
  ['repo_model_test.ttl', 1],
])("qEndpoint's %s has %i indexes", (file, count) => {
  const { indexes, warnings } = compile(read(process.env.TRIMARAN_DATA, 'qendpoint-models', file));
  expect(indexes).toHaveLength(count);
  expect(warnings).toEqual([]);
});
