import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cli } from './cli.js';
import { writeFile } from './product.js';
import { scratchDirectory } from './scratch.js';

/** Commands that run in a new folder with these files, by default on the location `store`. */
export function workspace(files = {}, target = ['--location', 'store']) {
  const cwd = scratchDirectory();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFile(cwd, name, content);
  }
  const run = (command, args = [], input = '') => cli([command, ...target, ...args], { cwd, input });
  return { cwd, run, csv: async (query) => (await run('query', ['--format', 'csv', query])).stdout };
}
