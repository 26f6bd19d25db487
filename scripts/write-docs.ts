/** Writes the pages that are made from the code: `npm run docs`. */
import { readFile, writeFile } from 'node:fs/promises';
import { OPERATIONS_FILE, withLimitTable } from './limit-table.js';
import { modelReference, REFERENCE_FILE } from './model-reference.js';

await writeFile(REFERENCE_FILE, await modelReference());
await writeFile(OPERATIONS_FILE, await withLimitTable(await readFile(OPERATIONS_FILE, 'utf8')));
