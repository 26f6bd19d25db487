import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { modelReference, REFERENCE_FILE } from '../../scripts/model-reference.js';

test('the reference is up to date; "npm run docs" writes it', async () => {
  expect(readFileSync(REFERENCE_FILE, 'utf8')).toBe(await modelReference());
});
