import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importPlugins } from '../../src/host/import-plugins.js';
import { writeFile } from '../support/product.js';
import { scratchDirectory } from '../support/scratch.js';

test.each([
  ['does not exist', undefined],
  ['failed to load: boom', 'throw new Error("boom");'],
  ['has no default export', 'export const name = "x";'],
  ['has the wrong shape: kinds must be an array', 'export default { name: "x", kinds: {} };'],
])('a module that %s is refused by name', async (problem, source) => {
  const folder = scratchDirectory();
  const file = source ? writeFile(folder, 'mine.mjs', source) : join(folder, 'mine.mjs');
  await expect(importPlugins([file])).rejects.toThrow(`the plug-in ${file} ${problem}`);
});
