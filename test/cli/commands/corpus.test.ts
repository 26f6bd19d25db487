import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { workspace } from '../../support/workspace.js';
import { serveForTest } from '../support.js';

const FILES = { 'w.tsv': 'Bees\t0\t1\t1\n', 'd.tsv': '1\tBees fly.\n', 'bad.tsv': 'a\t0\t1\t1\nb\t7\t1\t1\n' };
const BOTH = ['--words', 'w.tsv', '--docs', 'd.tsv'];
const SEARCH = 'SELECT ?t { ?t ql:contains-word "bees" }';

test('corpus loads into a location, and needs both files', async () => {
  const { run, csv } = workspace(FILES);
  expect((await run('corpus', ['--words', 'w.tsv'])).status).toBe(2);
  expect((await run('corpus', BOTH)).stdout).toContain('loaded 1 record (1 word, 0 mentions, 1 text)');
  expect(await csv(SEARCH)).toContain('Bees fly.');
});

test('corpus loads through a server, names a bad line, and removes', async () => {
  const { cwd } = workspace(FILES);
  const server = await serveForTest(['--location', join(cwd, 'store')]);
  const corpus = (...args) => cli(['corpus', '--endpoint', `${server.url}/sparql`, ...args], { cwd });

  expect((await corpus(...BOTH)).status).toBe(0);
  expect((await corpus('--words', 'bad.tsv', '--docs', 'd.tsv')).stderr).toContain('bad.tsv:2:3: the flag must be');
  expect(await (await fetch(`${server.url}/admin/corpus`)).json()).toMatchObject({ records: 1, documents: 1 });
  expect((await corpus('--remove')).stdout).toContain('removed the corpus');
  expect((await fetch(`${server.url}/admin/corpus`)).status).toBe(404);
});
