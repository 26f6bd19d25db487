/** Writes the pages that are made from the code: `npm run docs`. */
import { readFile, writeFile } from 'node:fs/promises';
import { LIMITS_FILE, withLimitTable } from './limit-table.js';
import { modelReference, REFERENCE_FILE } from './model-reference.js';

await writeFile(REFERENCE_FILE, await modelReference());
await writeFile(LIMITS_FILE, await withLimitTable(await readFile(LIMITS_FILE, 'utf8')));
