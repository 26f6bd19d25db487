/**
 * Tests import from `src/`, but get plain modules that Node loads by itself. Under vitest's own transform every imported
 * name is a getter, which slows the engine's loops several times.
 */
import { readdirSync, rmSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const SOURCE = fileURLToPath(new URL('../../src/', import.meta.url));
const COMPILED = fileURLToPath(new URL('../../build/', import.meta.url));

/** The workbench imports styles, which only a bundler understands. */
const isCompiled = (path) => path.startsWith(SOURCE) && !path.startsWith(join(SOURCE, 'workbench', sep));

/** Vitest calls this once, before the tests. */
export async function setup() {
  const files = readdirSync(SOURCE, { recursive: true }).map((name) => join(SOURCE, name));
  const entryPoints = files.filter((path) => isCompiled(path) && path.endsWith('.ts') && !path.endsWith('.d.ts'));
  rmSync(COMPILED, { recursive: true, force: true });
  await build({ entryPoints, outbase: SOURCE, outdir: COMPILED, format: 'esm', target: 'es2023', sourcemap: true });
}

export const importCompiledSource = {
  name: 'import-compiled-source',
  enforce: 'pre',
  resolveId(specifier, importer) {
    if (!importer || !specifier.startsWith('.')) return null;
    const path = resolve(dirname(importer), specifier);
    return isCompiled(path) ? join(COMPILED, path.slice(SOURCE.length)) : null;
  },
};
