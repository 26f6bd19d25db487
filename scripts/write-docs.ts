/** Writes the pages that are made from the code: `npm run docs`. */
import { writeFile } from 'node:fs/promises';
import { modelReference, REFERENCE_FILE } from './model-reference.js';

await writeFile(REFERENCE_FILE, await modelReference());
