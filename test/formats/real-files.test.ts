import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { distinctLines, FOLDER, LARGE_FILES, SMALL_FILES } from './real-files.js';

describe.skipIf(!FOLDER)('published files', () => {
  test('are all listed', () => {
    const files = readdirSync(FOLDER).filter((name) => /(?<!\.json)\.gz$/.test(name));
    expect(files.sort()).toEqual(Object.keys({ ...SMALL_FILES, ...LARGE_FILES }).sort());
  });

  test.each(Object.entries(SMALL_FILES))('%s has %i quads', async (name, count) => {
    expect((await distinctLines(name)).size).toBe(count);
  });
});
