import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { cli } from '../support/cli.js';
import { scratchDirectory } from '../support/scratch.js';
import { workspace } from '../support/workspace.js';
import { serveForTest, serveProcessForTest } from './support.js';

const example = (name) => fileURLToPath(new URL(`../../examples/plugin/${name}`, import.meta.url));
const PLUGIN = ['--plugin', example('words.js')];
const MODEL = ['--model', example('model.ttl')];
const PREFIX = 'PREFIX words: <http://example.org/words#> ';
const ANAGRAMS = `${PREFIX} SELECT ?text { SERVICE words:anagrams { [] words:of "Tinsel" } } ORDER BY ?text`;

test('the example plug-in works in every thread of the server', async () => {
  const location = scratchDirectory();
  const server = await serveProcessForTest(['--location', location, ...PLUGIN, ...MODEL, '--import-dir', example('.')]);
  const anagrams = async () => (await server.select(ANAGRAMS)).map(({ text }) => text).join(' ');

  expect((await server.update(`LOAD <${pathToFileURL(example('english.words'))}>`)).status).toBeLessThan(300);
  expect(await anagrams()).toBe('enlist listen silent');

  expect((await server.post('/store?default', 'text/x-word-list', 'inlets\nmast\n')).json().added).toBe(2);
  await server.update(`${PREFIX} DELETE WHERE { words:listen ?p ?o }`);
  expect(await anagrams()).toBe('enlist inlets silent');

  const refused = await server.post('/store?default', 'text/x-word-list', 'tinsel\ntwo words\n');
  expect([refused.status, refused.json().detail]).toEqual([400, expect.stringContaining('line 2: expected one word')]);

  expect((await server.send('/admin/reindex', { method: 'POST' })).status).toBe(200);
  expect(await Promise.all([anagrams(), anagrams(), anagrams()])).toEqual(Array(3).fill('enlist inlets silent'));

  const statistics = `${PREFIX} SELECT (words:median(STRLEN(?word)) AS ?median) (MIN(words:letters(?word)) AS ?first)
    { ?s ?p ?word }`;
  expect(await server.select(statistics)).toEqual([{ median: '6', first: 'amst' }]);

  const sent = await cli(['load', '--endpoint', `${server.url}/sparql`, ...PLUGIN, '--format', 'words', '-'], {
    input: 'listen\n',
  });
  expect(sent).toMatchObject({ status: 0, stderr: '' });
  expect(await anagrams()).toBe('enlist inlets listen silent');
});

test('load finds a plug-in’s files in a folder, and the store then asks for the plug-in', async () => {
  const { run } = workspace({ 'lists/english.words': readFileSync(example('english.words')) });
  expect((await run('load', [...PLUGIN, ...MODEL, 'lists'])).stdout).toContain('loaded 5 statements');

  const refused = await run('update', ['CLEAR ALL']);
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/words:anagramNode.*--plugin/) });
  expect((await run('query', [...PLUGIN, '--format', 'csv', ANAGRAMS])).stdout).toMatch(/enlist\s+listen\s+silent/);
});

test('a plug-in may be a package, and there may be several', async () => {
  const giving = (name) => `export default { name: '${name}', functions: { 'urn:${name}': (term) => term } };`;
  const { run, csv } = workspace({
    'node_modules/first/package.json': '{ "type": "module", "exports": "./main.js" }',
    'node_modules/first/main.js': giving('first'),
    'second.mjs': giving('second'),
  });
  const text = 'INSERT { <urn:s> <urn:p> ?o } WHERE { BIND(<urn:first>(<urn:second>(1)) AS ?o) }';
  const result = await run('update', ['--plugin', 'first', '--plugin', 'second.mjs', text]);
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(await csv('SELECT ?o { ?s ?p ?o }')).toBe('o\r\n1\r\n');
});

test('serve names a module that is missing, and makes no store', async () => {
  const cwd = scratchDirectory();
  const serving = serveForTest(['--location', join(cwd, 'store'), '--plugin', 'gone']);
  await expect(serving).rejects.toThrow('gone is neither a file nor an installed package');
  expect(existsSync(join(cwd, 'store'))).toBe(false);
});
