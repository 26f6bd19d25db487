import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { numberedTriples } from '../../support/product.js';
import { scratchDirectory } from '../../support/scratch.js';
import { workspace } from '../../support/workspace.js';
import { serveForTest } from '../support.js';

const FILES = {
  'first.trig': '@prefix ex: <urn:ex:> . <a> ex:p "+01"^^ex:type . ex:g { ex:s ex:p "old", "kept" }',
  'second.ttl': '<urn:ex:s> <urn:ex:p> "kept", "new" .',
  'large.nt': numberedTriples(10_000),
  'empty.ttl': '',
  'bad.nt': '<urn:a> <urn:p> .',
};

async function startServer() {
  const server = await serveForTest(['--location', scratchDirectory(), '--token', 'secret']);
  return server;
}

const targets = [
  { name: 'a location', open: async () => ['--location', 'store'] },
  { name: 'a server', open: async () => ['--endpoint', `${(await startServer()).url}/sparql`, '--token', 'secret'] },
];

test.each(targets)('data goes into and out of $name', async ({ open }) => {
  const { cwd, run } = workspace(FILES, await open());
  expect(await run('load', ['first.trig'])).toMatchObject({ status: 0, stderr: '' });
  expect(await run('load', ['--replace', 'large.nt', 'bad.nt'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^bad.nt:1:17: /),
  });
  const replaced = await run('load', ['--replace', '--graph', 'urn:ex:g', 'second.ttl']);
  expect(replaced.stdout).toContain('loaded 2 statements (1 new, 1 removed)');

  const [gzipped, turtle, described] = await Promise.all([
    run('dump', ['--output', 'all.nq.gz']),
    run('dump', ['--output', 'all.ttl']),
    run('query', ['CONSTRUCT WHERE { ?s ex:p ?o }']),
  ]);
  expect(gzipped).toEqual({ status: 0, stdout: '', stderr: '' });
  const lines = String(gunzipSync(readFileSync(join(cwd, 'all.nq.gz'))))
    .trim()
    .split('\n');
  expect(lines.sort()).toEqual([
    '<a> <urn:ex:p> "+01"^^<urn:ex:type> .',
    '<urn:ex:s> <urn:ex:p> "kept" <urn:ex:g> .',
    '<urn:ex:s> <urn:ex:p> "new" <urn:ex:g> .',
  ]);
  expect(turtle).toMatchObject({ status: 1, stderr: expect.stringMatching(/named graphs.*--default-graph/) });
  expect(existsSync(join(cwd, 'all.ttl'))).toBe(false);
  expect(described.stdout).toBe('@prefix ex: <urn:ex:> .\n\n<a> ex:p "+01"^^ex:type .\n');

  expect((await run('load', ['--replace', 'empty.ttl'])).stdout).toContain('(0 new, 1 removed)');
  expect((await run('clear', ['--yes'])).status).toBe(0);
  const [dumped, prefixes] = await Promise.all([
    run('dump'),
    run('prefixes', ['--set', 'my=urn:my:', '--remove', 'dc']),
  ]);
  expect(dumped).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(prefixes.stdout).toMatch(/^PREFIX dcat: .*PREFIX ex: <urn:ex:>.*PREFIX my: <urn:my:>/s);
});

test('anyone may read the prefixes of a server, and only a writer replace them', async () => {
  const server = await startServer();
  const put = (body, headers = { authorization: 'Bearer secret' }) =>
    server.send('/admin/prefixes', { method: 'PUT', body, headers });
  expect((await put('{}', {})).status).toBe(401);
  for (const body of ['{', 'null', '{"ex": 1}']) expect((await put(body)).status).toBe(400);
  expect((await put('{"ex": "urn:ex:"}')).status).toBe(200);

  const prefixes = (await server.send('/prefixes')).json();
  expect(prefixes).toMatchObject({ ex: 'urn:ex:', search: expect.stringContaining('lucenesail') });
  expect(prefixes).not.toHaveProperty('rdfs');
  expect((await server.query('SELECT (ex:a AS ?iri) {}', { accept: 'text/plain' })).text).toMatch(/^ex:a$/m);
});
