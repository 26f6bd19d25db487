/** Builds all the JavaScript in `dist/`. It checks no types, and leaves their declarations as they are. */
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bundleForPages } from './bundle-for-pages.js';
import { bundleModules } from './bundle-modules.js';

mkdirSync('dist', { recursive: true });
for (const name of readdirSync('dist')) {
  if (name !== 'types') rmSync(join('dist', name), { recursive: true });
}

await Promise.all([
  bundleModules('dist', {
    index: 'src/index.ts',
    plugin: 'src/plugin.ts',
    express: 'src/express.ts',
    internals: 'src/internals.ts',
    'cli/main': 'src/cli/main.ts',
    'browser/index': 'src/browser/index.ts',
    // Each worker lies beside the code that starts it.
    'browser/worker': 'src/browser/worker.ts',
    'parts/worker': 'src/host/threads/worker.ts',
  }),
  bundleForPages('dist/workbench', {
    entryPoints: ['main.tsx', 'index.html', 'icon.svg'].map((name) => `src/workbench/${name}`),
    loader: { '.html': 'copy', '.svg': 'copy' },
  }),
  bundleForPages('dist/bundles', {
    entryPoints: { trimaran: 'src/browser/index.ts', worker: 'src/browser/worker.ts' },
    chunkNames: 'parts/[name]-[hash]',
  }),
]);
