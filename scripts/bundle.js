/** Builds the workbench and `trimaran/browser` as ready ES modules, each with its libraries and their licences. */
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

await Promise.all([
  bundle('dist/workbench', {
    entryPoints: ['main.tsx', 'index.html', 'icon.svg'].map((name) => `src/workbench/${name}`),
    loader: { '.html': 'copy', '.svg': 'copy' },
  }),
  bundle('dist/bundles', {
    entryPoints: { trimaran: 'src/browser/index.ts', worker: 'src/browser/worker.ts' },
    chunkNames: 'parts/[name]-[hash]',
  }),
]);

async function bundle(outdir, options) {
  rmSync(outdir, { recursive: true, force: true });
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
