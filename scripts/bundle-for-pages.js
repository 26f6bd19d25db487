import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

/** Makes ES modules that a page loads as they are: minified, with their libraries and a file of those libraries' licences. */
export async function bundleForPages(outdir, options) {
  const { metafile } = await build({
    ...options,
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2023',
    minify: true,
    legalComments: 'none',
    metafile: true,
  });
  writeFileSync(join(outdir, 'licences.txt'), bundledPackages(metafile).map(licenceOf).join('\n\n'));
}

function bundledPackages(metafile) {
  const files = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const folders = files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  return [...new Set(folders)].sort();
}

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `===== ${name} ${version} =====\n\n${file ? readFileSync(join(folder, file), 'utf8') : license}`;
}
