/** Builds a recipe of CONTRIBUTING.md against the source, as a plug-in. Gives the file of that. */
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { build } from 'esbuild';
import { expect } from 'vitest';
import { PROJECT } from './pages.js';

export async function buildRecipe(file, source, outputFolder) {
  const resolveDir = dirname(join(PROJECT, file));
  // esbuild would pass over the imports of types.
  const imported = Array.from(source.matchAll(/ from '(\..*)\.js'/g), ([, path]) => `${path}.ts`);
  expect(imported.filter((path) => !existsSync(join(resolveDir, path)))).toEqual([]);

  const contents = source.replace(/^export const \w+ =/m, 'export default');
  const outfile = join(outputFolder, `${basename(file, '.ts')}.mjs`);
  await build({ stdin: { contents, resolveDir, loader: 'ts' }, bundle: true, format: 'esm', outfile });
  return outfile;
}
