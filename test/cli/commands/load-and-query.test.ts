import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { DEFAULT_MODEL } from '../../../src/model/default-model.js';
import { startCli } from '../../support/cli.js';
import { HUGE_QUERY, numberedTriples } from '../../support/product.js';
import { workspace } from '../../support/workspace.js';

const COUNT = 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }';

test('load, update, reindex and query work on one location', async () => {
  const { run } = workspace({
    'a.nt.gz': gzipSync(numberedTriples(3)),
    'b.ttl': '<b> <p> "tea time" .',
    'search.rq': '\uFEFFSELECT ?s { ?s search:matches [ search:query "tea" ] } ORDER BY ?s',
  });
  expect(await run('load', ['--base', 'http://example.org/', 'a.nt.gz', 'b.ttl'])).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^loaded 4 statements \(4 new\) from 2 files in [\d.]+ s\n$/),
    stderr: '',
  });
  expect((await run('update', [], 'INSERT DATA { <urn:c> <urn:p> "green tea" }')).status).toBe(0);
  expect((await run('reindex', [])).stdout).toMatch(/^rebuilt 1 index/);
  expect((await run('query', ['--file', 'search.rq'])).stdout).toMatch(/<http:\/\/example.org\/b>\n<urn:c>\n2 rows\n$/);
});

test('query writes a file in the format of its name, and a failure leaves that file', async () => {
  const { run, cwd } = workspace();
  const written = (name) => readFileSync(join(cwd, name), 'utf8');
  await run('update', ['INSERT DATA { <urn:a> <urn:p> "tea" }']);
  expect(await run('query', [COUNT, '--output', 'n.csv'])).toEqual({ status: 0, stdout: '', stderr: '' });
  expect((await run('query', ['SELECT', '--output', 'n.csv'])).status).toBe(1);
  expect(written('n.csv')).toBe('n\r\n1\r\n');
  await run('query', ['DESCRIBE <urn:a>', '--output', 'a.csv', '--format', 'nt']);
  expect(written('a.csv')).toBe('<urn:a> <urn:p> "tea" .\n');
  expect((await run('query', [COUNT, '--output', 'n.csv.zip'])).stderr).toContain('query writes no .zip files');
});

test('a bad file leaves the data and the model as they were', async () => {
  const { run, csv } = workspace({
    'a.nt': numberedTriples(1),
    'b.nt': numberedTriples(5),
    'bad.nt': '<urn:a> <urn:p> "fine" .\n<urn:a> <urn:p> .\n',
    'union.ttl': `${DEFAULT_MODEL} mdlc:main mdlc:unionDefaultGraph true .`,
  });
  expect((await run('load', ['--graph', 'urn:g', 'a.nt'])).stderr).toMatch(/^warning: all the data is in named graphs/);
  const failed = await run('load', ['--model', 'union.ttl', 'b.nt', 'bad.nt']);
  expect(failed).toMatchObject({ status: 1, stderr: expect.stringMatching(/^bad.nt:2:17: .*\n$/) });
  expect(await csv(COUNT)).toBe('n\r\n0\r\n');

  const skipping = await run('load', ['--skip-invalid', 'bad.nt']);
  expect(skipping).toMatchObject({ status: 0, stdout: expect.stringContaining('1 bad line skipped') });
  expect(skipping.stderr).toContain('bad.nt:2:17');
});

test.each([
  {
    name: 'missing files',
    command: 'load',
    args: ['x.nt', 'a.nt', 'y.nt'],
    message: /^x.nt: .*no such file.*\ny.nt: .*no such file.*\n$/,
  },
  { name: 'a query', command: 'query', args: ['ASK {}'], message: /^there is no store in store\n$/ },
  { name: 'a reindex', command: 'reindex', args: [], message: /^there is no store in store\n$/ },
])('no store is created for $name', async ({ command, args, message }) => {
  const { cwd, run } = workspace({ 'a.nt': '' });
  expect(await run(command, args)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(existsSync(join(cwd, 'store'))).toBe(false);
});

test('a bad query is placed in its file, and a closed pipe ends a query quietly', async () => {
  const { cwd, run } = workspace({ 'a.nt': numberedTriples(1000), 'bad.rq': 'SELECT *\n{ ?s ?p }' });
  await run('load', ['a.nt']);
  expect(await run('query', ['--file', 'bad.rq'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^bad.rq:2:9: /),
  });

  const child = startCli(['query', '--location', 'store', HUGE_QUERY], { cwd });
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
});
