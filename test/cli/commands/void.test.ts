import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { workspace } from '../../support/workspace.js';
import { serveForTest } from '../support.js';

const FILES = { 'a.ttl': '<urn:a> a <urn:A> ; <urn:p> 1 .' };
const TRIPLES = '#sparql-default-graph> <http://rdfs.org/ns/void#triples>';

test('a location, its server and a query give the same description', async () => {
  const { cwd, run } = workspace(FILES);
  await run('load', ['a.ttl']);
  expect((await run('void', [])).stdout).toContain('void:class <urn:A>');
  const local = await run('void', ['--format', 'nt', '--public-url', 'http://published.example']);

  const server = await serveForTest(['--location', join(cwd, 'store')]);
  const address = `${server.url}/.well-known/void`;
  const fetched = await (await fetch(address, { headers: { accept: 'application/n-triples' } })).text();
  expect(fetched).toContain(`<${address}${TRIPLES} "2"^^<http://www.w3.org/2001/XMLSchema#long> .`);
  expect((await cli(['void', '--endpoint', `${server.url}/sparql`, '--format', 'nt'])).stdout).toBe(fetched);
  expect(local.stdout.replaceAll('http://published.example', server.url)).toBe(fetched);
  expect((await fetch(address, { headers: { accept: 'image/png' } })).status).toBe(406);

  const post = (parameters) => fetch(`${server.url}/sparql`, { method: 'POST', body: new URLSearchParams(parameters) });
  await post({ update: 'INSERT DATA { <urn:b> <urn:p> 2 }' });
  const query = `SELECT ?n { <${address}${TRIPLES} ?n }`;
  for (const graph of [address, 'urn:trimaran:void']) {
    expect(await (await post({ query, 'default-graph-uri': graph, format: 'csv' })).text()).toBe('n\r\n3\r\n');
  }
});
