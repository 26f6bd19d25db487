import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hdtOf } from '../../formats/hdt/hdt-samples.js';
import { readLines } from '../../formats/helpers.js';
import { cli } from '../../support/cli.js';
import { numberedTriples } from '../../support/product.js';
import { workspace } from '../../support/workspace.js';
import { serveForTest } from '../support.js';

const DATASET = '<x:a> <x:p> 1 . <x:g> { <x:a> <x:p> 1, 2 }';
/** As HDT, they fill several pieces of an upload or an answer. */
const LONG_TRIPLES = numberedTriples(1000).replaceAll('" .', `${'-'.repeat(300)}" .`);

test('dump writes the union as HDT, and a folder gives its HDT files whatever their names', async () => {
  const { run } = workspace({
    'data.trig': DATASET,
    'in/unnamed': await hdtOf('<x:b> <x:p> 3 .'),
    'in/all.hdt.index.v1-1': '$HDT\x05',
  });
  await run('load', ['data.trig']);
  expect((await run('dump', ['--output', 'in/all.hdt'])).stderr).toMatch(/which HDT cannot hold.*--union/);
  expect((await run('dump', ['--union', '--output', 'in/all.hdt.gz'])).status).toBe(0);
  const { stdout, stderr } = await run('load', ['--graph', 'x:copy', 'in']);
  expect(stdout).toContain('loaded 3 statements (3 new) from 2 files (1 passed over)');
  expect(stderr).toContain('it is the search index of an HDT file');
});

test('a server takes and gives HDT', async () => {
  const { cwd } = workspace();
  const server = await serveForTest(['--location', 'store'], { cwd });
  const form = new FormData();
  form.append('file', new Blob([await hdtOf(LONG_TRIPLES)]), 'numbers.hdt');
  expect(await (await fetch(`${server.url}/store`, { method: 'POST', body: form })).json()).toMatchObject({
    added: 1000,
  });
  const small = await hdtOf(numberedTriples(2));
  expect((await server.post('/store?graph=x:g', 'application/vnd.hdt', small)).status).toBe(201);
  expect(await server.post('/store?default', 'application/vnd.hdt', small.subarray(0, -1))).toMatchObject({
    status: 400,
    text: expect.stringContaining('cut short'),
  });

  const download = async (path, headers = {}) => {
    const response = await fetch(server.url + path, { headers });
    expect(response.headers.get('content-type')).toBe('application/vnd.hdt');
    return readLines({ content: new Uint8Array(await response.arrayBuffer()) });
  };
  expect(await download('/store?graph=x:g', { accept: 'application/vnd.hdt' })).toHaveLength(2);
  expect(await download('/store?default&format=hdt')).toHaveLength(1000);
  expect((await server.send('/store?format=hdt')).status).toBe(406);
  expect((await server.send('/store?union&default')).status).toBe(400);
  expect((await server.query('CONSTRUCT WHERE { ?s ?p ?o }', { accept: 'application/vnd.hdt' })).status).toBe(406);

  const refused = await cli(['dump', '--endpoint', server.url, '--output', 'all.hdt'], { cwd });
  expect(refused.stderr).toMatch(/which HDT cannot hold.*--union/);
  await cli(['dump', '--endpoint', server.url, '--union', '--output', 'all.hdt'], { cwd });
  expect(await readLines({ content: readFileSync(join(cwd, 'all.hdt')) })).toHaveLength(1002);
});
