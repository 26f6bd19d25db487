import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The headless shell is the same engine without a window's toolbars, and opens a page in less than half the time. */
const NAMES = ['chromium-headless-shell', 'chrome-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];
const FOLDERS = (process.env.PATH ?? '').split(delimiter);

const candidates = NAMES.flatMap((name) => FOLDERS.map((folder) => join(folder, name)));
export const CHROMIUM = candidates.find((path) => existsSync(path));

/** Vitest calls this once. The notice comes at the end, where it is seen. */
export function teardown() {
  if (!CHROMIUM)
    console.warn('The browser tests were skipped: there is no "chromium" on PATH. Install it to run them.');
}
