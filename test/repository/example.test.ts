import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

test('examples/library.js runs on the built package', async () => {
  const example = fileURLToPath(new URL('../../examples/library.js', import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [example]);
  expect(stdout.trimEnd().split('\n')).toEqual([
    'gimlet: gin and lime',
    'with lime: daiquiri, gimlet',
    'in the transaction: daiquiri',
    'after the rollback: 3 quads',
    'a fault in column 18',
  ]);
});
