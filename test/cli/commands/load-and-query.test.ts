import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ProgressBar } from '../../../src/cli/output/progress-bar.js';
import { RESULT_FORMATS } from '../../../src/formats/results/result-formats.js';
import { DEFAULT_MODEL } from '../../../src/model/default-model.js';
import { cli, startCli } from '../../support/cli.js';
import { HUGE_QUERY, numberedTriples } from '../../support/product.js';
import { scratchDirectory } from '../../support/scratch.js';
import { workspace } from '../../support/workspace.js';

const COUNT = 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }';

test.each(['', 'serve', 'load', 'query', 'update', 'dump', 'clear', 'prefixes', 'reindex', 'model check'])(
  '"%s --help" has an example',
  async (name) => {
    const { status, stdout } = await cli([...name.split(' ').filter(Boolean), '--help']);
    expect(status).toBe(0);
    expect(stdout).toMatch(new RegExp(`Examples?:\n  trimaran ${name}`));
  },
);

test('query offers every result format', async () => {
  const { stdout } = await cli(['query', '--help']);
  for (const { name } of RESULT_FORMATS) expect(stdout).toContain(`"${name}"`);
});

test.each([
  { name: 'no command', args: [], message: /Usage/ },
  { name: 'a misspelt command', args: ['lod'], message: /Did you mean load/ },
  { name: 'no target', args: ['query', 'ASK {}'], message: /--location <dir> or --endpoint/ },
  { name: 'two texts', args: ['query', '--location', 'a', '--file', 'q.rq', 'ASK {}'], message: /not both/ },
  {
    name: 'flags that conflict',
    args: ['load', '--location', 'a', '--strict', '--skip-invalid', 'a.nt'],
    message: /cannot be used with/,
  },
  { name: 'a clear that cannot ask', args: ['clear', '--location', 'a'], message: /--yes/ },
  {
    name: 'a dump that would not be what its name says',
    args: ['dump', '--location', 'a', '--output', 'a.nq.xz'],
    message: /no .xz/,
  },
  { name: 'a bad port', args: ['serve', '--port', '70000'], message: /65535/ },
  { name: 'an empty token', args: ['serve', '--port', '0', '--token', ''], message: /not empty/ },
])('$name is a wrong call', async ({ args, message }) => {
  expect(await cli(args, { cwd: scratchDirectory() })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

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

test('model check lists the indexes of a good model, and places the fault of a bad one', async () => {
  const { cwd } = workspace({ 'good.ttl': DEFAULT_MODEL, 'bad.ttl': DEFAULT_MODEL.replace('luceneNode', 'lucenNode') });
  const [good, bad] = await Promise.all(['good.ttl', 'bad.ttl'].map((file) => cli(['model', 'check', file], { cwd })));
  expect(good).toMatchObject({ status: 0, stdout: expect.stringContaining('2 indexes'), stderr: '' });
  expect(bad).toMatchObject({ status: 1, stderr: expect.stringMatching(/^bad.ttl:\d+:\d+: .*lucenNode/m) });
});

test('the progress bar shows the share that has been read', async () => {
  const written = [];
  const bar = new ProgressBar(4e6, { isTTY: true, columns: 80, write: (line) => written.push(line) });
  await bar.track([new Uint8Array(1e6)]).next();
  expect(written).toEqual([expect.stringContaining(`${'█'.repeat(6)}${'░'.repeat(18)}  25%  1.0 MB`)]);
});
