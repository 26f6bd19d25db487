/** The job of docs/thesaurus.md, with its queries and its model, on the whole STW Thesaurus for Economics. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cli } from '../support/cli.js';
import { scratchDirectory } from '../support/scratch.js';
import { serve } from '../support/server.js';

const PAGE = readFileSync('docs/thesaurus.md', 'utf8');
const MODEL = readFileSync('models/thesaurus.ttl', 'utf8');
const env = { TRIMARAN_TOKEN: 'secret' };

const FIRST_SUGGESTIONS = [
  ['de', 'infl', 'Inflation'],
  ['de', 'arbeitsl', 'Arbeitslosigkeit'],
  ['de', 'ÖKOL', 'Ökologie'],
  ['de', 'Waehr', 'Währung'],
  ['de', 'Oester', 'Österreich'],
  ['de', 'Aussenh', 'Außenhandel'],
  ['de', 'Mehrwertst', 'Umsatzsteuer'],
  ['de', 'BIP', 'Bruttoinlandsprodukt'],
  ['en', 'unempl', 'Unemployment'],
  ['en', 'educ', 'Education'],
  ['en', 'labor mar', 'Labour market'],
  ['en', '"income" \\ ta', 'Income tax'],
];

async function ask(server, file, parameters) {
  const [, query] = new RegExp(`cat > ${file} <<'END'\n([^]*?)\nEND`).exec(PAGE);
  const form = String(new URLSearchParams({ query, ...parameters }));
  const response = await server.post('/sparql', 'application/x-www-form-urlencoded', form);
  expect([response.status, response.headers['trimaran-warning']], response.text).toEqual([200, undefined]);
  return response.json().results.bindings;
}

async function suggest(server, language, typed) {
  const $index = `<http://example.org/model/${language}>`;
  const rows = await ask(server, 'suggest.rq', { $index, $language: `"${language}"`, $text: JSON.stringify(typed) });
  expect(new Set(rows.map(({ concept }) => concept.value)).size).toBe(rows.length);
  return rows.map(({ label }) => label.value);
}

async function expectSuggestions(server) {
  for (const [language, typed, first] of FIRST_SUGGESTIONS) {
    expect((await suggest(server, language, typed))[0], typed).toBe(first);
  }
}

/** Against a plain walk over the triples. */
async function expectBreadcrumbs(server) {
  const parents = new Map();
  for (const { child, parent } of await server.select('SELECT * { ?child skos:broader ?parent }')) {
    parents.set(child, [...(parents.get(child) ?? []), parent]);
  }
  const trailsTo = (node) =>
    parents.get(node)?.flatMap((parent) => trailsTo(parent).map((up) => [...up, parent])) ?? [[]];
  const sample = [...parents.keys()].filter((_, place) => place % 200 === 0);
  expect(sample.filter((concept) => parents.get(concept).length > 1).length).toBeGreaterThan(10);
  for (const concept of sample) {
    const trails = new Map();
    for (const row of await ask(server, 'breadcrumbs.rq', { $concept: `<${concept}>`, $language: '"en"' })) {
      expect(row.label['xml:lang']).toBe('en');
      trails.set(row.trail.value, [...(trails.get(row.trail.value) ?? []), row.ancestor.value]);
    }
    expect([...trails.values()].sort()).toEqual(trailsTo(concept).sort());
  }
}

test.skipIf(!process.env.TRIMARAN_DATA)('STW is published as the manual shows', { timeout: 300_000 }, async () => {
  const cwd = scratchDirectory();
  const run = async (...args) => expect(await cli(args, { cwd, env })).toMatchObject({ status: 0 });
  const start = async (location) => {
    const server = await serve(['--location', location], { cwd, env });
    onTestFinished(() => server.stop());
    return server;
  };
  writeFileSync(join(cwd, 'model.ttl'), MODEL);
  await run('load', '--location', 'stw', '--model', 'model.ttl', join(process.env.TRIMARAN_DATA, 'real', 'stw.ttl.gz'));
  const server = await start('stw');
  await expectSuggestions(server);
  await expectBreadcrumbs(server);
  expect((await server.update('CLEAR ALL')).status).toBe(401);

  // STW has no hidden labels, but its notes have words that no label has.
  expect(await suggest(server, 'de', 'benutze für')).toEqual([]);
  writeFileSync(join(cwd, 'new.ttl'), MODEL.replace('skos:altLabel', 'skos:altLabel , skos:scopeNote'));
  await run('model', 'apply', 'new.ttl', '--endpoint', server.url);
  const byNote = await suggest(server, 'de', 'benutze für');
  expect(byNote).not.toEqual([]);

  await run('backup', '--endpoint', server.url, 'stw.backup');
  await run('restore', '--location', 'restored', 'stw.backup');
  const restored = await start('restored');
  expect(await suggest(restored, 'de', 'benutze für')).toEqual(byNote);
  await expectSuggestions(restored);
  await expectBreadcrumbs(restored);
});
