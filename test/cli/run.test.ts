import { expect, test } from 'vitest';
import { RESULT_FORMATS } from '../../src/formats/results/result-formats.js';
import { cli } from '../support/cli.js';
import { scratchDirectory } from '../support/scratch.js';

test('"help NAME" shows what "NAME --help" shows', async () => {
  const help = await cli(['help', 'load']);
  expect(help).toEqual(await cli(['load', '--help']));
  expect(help.stdout).toContain('--skip-invalid');
});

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
