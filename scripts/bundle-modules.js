import { isAbsolute } from 'node:path';
import { build } from 'rolldown';

/**
 * Joins the source files into a few readable modules, since Node takes about a millisecond to load each file.
 * Dependencies stay imports. The entry points share their parts, so there is one copy of each class.
 *
 * esbuild would turn every top-level `const` into a `var`, which V8 does not fold into optimized code.
 */
export async function bundleModules(dir, input) {
  await build({
    input,
    platform: 'neutral',
    external: (specifier) => !specifier.startsWith('.') && !isAbsolute(specifier),
    output: { dir, chunkFileNames: 'parts/[name]-[hash].js', comments: { jsdoc: false } },
  });
}
