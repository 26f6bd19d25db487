import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

export const CHROMIUM = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .find((path) => existsSync(path));

/** Vitest calls this once. The notice comes at the end, where it is seen. */
export function teardown() {
  if (!CHROMIUM)
    console.warn('The browser tests were skipped: there is no "chromium" on PATH. Install it to run them.');
}
