import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
/** Found by name, so that it does not matter where the build puts this code. */
const MANIFEST = require.resolve('trimaran/package.json');

export const { version: VERSION, description: DESCRIPTION } = require(MANIFEST) as {
  readonly version: string;
  readonly description: string;
};

/** Where a file or a folder of this package has been installed. */
export function packagePath(...segments: string[]): string {
  return join(dirname(MANIFEST), ...segments);
}
