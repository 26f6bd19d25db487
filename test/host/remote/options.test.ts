/** The allow-list from end to end: the library, the commands, and a server. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { Repository } from '../../../src/index.js';
import { cli } from '../../support/cli.js';
import { answering, mockHost } from '../../support/mock-host.js';
import { numberedTriples, writeFile } from '../../support/product.js';
import { scratchDirectory } from '../../support/scratch.js';
import { serve } from '../../support/server.js';

const DOCUMENT = answering('text/turtle', '<urn:from> <urn:the> "web" .');
const fileUrl = (folder, count) => pathToFileURL(writeFile(folder, 'data.nt', numberedTriples(count))).href;

test('the library reaches what allowRemote and importDir name, and by default nothing', async () => {
  const [mock, importDir] = [await mockHost(DOCUMENT), scratchDirectory()];
  const [closed, open] = [await Repository.open(), await Repository.open({ allowRemote: [mock.host], importDir })];
  onTestFinished(() => Promise.all([closed.close(), open.close()]));
  for (const source of [mock.url, fileUrl(importDir, 1)]) {
    await expect(closed.update(`LOAD <${source}>`)).rejects.toThrow('is not allowed');
    expect(await open.update(`LOAD <${source}>`)).toMatchObject({ added: 1 });
  }
  expect(mock.requests).toHaveLength(1);
});

test('a command takes the flags, and a bad one creates nothing', async () => {
  const [mock, folder] = [await mockHost(DOCUMENT), scratchDirectory()];
  const location = join(folder, 'store');
  const update = ['update', '--location', location, `LOAD <${mock.url}>; LOAD <${fileUrl(folder, 1)}>`];
  const wrong = await cli([...update, '--allow-remote', mock.url]);
  expect(wrong).toMatchObject({ status: 2, stderr: expect.stringContaining('Write example.org') });
  expect(existsSync(location)).toBe(false);
  expect(await cli([...update, '--allow-remote', mock.host, '--import-dir', folder])).toMatchObject({ status: 0 });
});

test('a server can call itself, but not with the rights of a local request', async () => {
  const folder = scratchDirectory();
  const flags = ['--allow-remote', '127.0.0.1', '--import-dir', folder];
  const server = await serve(['--location', join(folder, 'store'), ...flags]);
  onTestFinished(() => server.stop());
  const inItself = (pattern) => `SERVICE <${server.url}/sparql> { ${pattern} }`;
  const count = async (pattern) => (await server.select(`SELECT (COUNT(*) AS ?n) { ${pattern} }`))[0].n;
  await server.update(`LOAD <${fileUrl(folder, 20)}>`);

  const everything = new URLSearchParams({ query: 'CONSTRUCT WHERE { ?s ?p ?o }' });
  await server.update(`LOAD <${server.url}/sparql?${everything}> INTO GRAPH <urn:loaded>;
    INSERT { GRAPH <urn:asked> { ?s ?p ?o } } WHERE { ${inItself('?s ?p ?o')} }`);
  expect(await count('GRAPH ?g { ?s ?p ?o }')).toBe('40');

  const reindex = await server.query(`ASK { SERVICE <${server.url}/admin/reindex> {} }`);
  expect(reindex.json().detail).toMatch(/answered 403/);
});

test('load fetches a JSON-LD context only from an allowed host', async () => {
  const mock = await mockHost(answering('application/ld+json', '{ "@context": { "name": "urn:name" } }'));
  const folder = scratchDirectory();
  const file = writeFile(folder, 'ann.jsonld', JSON.stringify({ '@context': mock.url, '@id': 'urn:ann', name: 'Ann' }));
  const load = ['load', '--location', join(folder, 'store'), file];
  expect(await cli(load)).toMatchObject({ status: 1, stderr: expect.stringContaining('--allow-remote') });
  expect(mock.requests).toEqual([]);
  expect((await cli([...load, '--allow-remote', mock.host])).stdout).toContain('loaded 1 statement');
});
