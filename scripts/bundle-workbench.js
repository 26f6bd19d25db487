/** Builds `dist/workbench/`: the page, with its libraries and their licences. */
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const OUTPUT = 'dist/workbench';

rmSync(OUTPUT, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ['main.tsx', 'index.html', 'icon.svg'].map((name) => `src/workbench/${name}`),
  loader: { '.html': 'copy', '.svg': 'copy' },
  outdir: OUTPUT,
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2023',
  minify: true,
  legalComments: 'none',
  metafile: true,
});
writeFileSync(join(OUTPUT, 'licences.txt'), bundledPackages().map(licenceOf).join('\n\n'));

function bundledPackages() {
  const files = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const folders = files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  return [...new Set(folders)].sort();
}

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `===== ${name} ${version} =====\n\n${file ? readFileSync(join(folder, file), 'utf8') : license}`;
}
