import { describe, expect, test } from 'vitest';
import { XSD } from '../../src/rdf/vocabulary.js';
import { distinctLines, FOLDER, LARGE_FILES } from './real-files.js';

describe.skipIf(!FOLDER)('large published files', () => {
  test.each(Object.entries(LARGE_FILES))('%s has %i quads', async (name, count) => {
    expect((await distinctLines(name)).size).toBe(count);
  });

  test.each(['schemaorg.jsonld.gz', 'schemaorg.rdf.gz'])('%s says the same as the Turtle', async (name) => {
    const turtle = await distinctLines('schemaorg.ttl.gz');
    expect([...(await distinctLines(name))].filter((line) => !turtle.has(line))).toEqual([]);
  });

  test('typed JSON booleans become text', async () => {
    const lines = [...(await distinctLines('physh.jsonld.gz'))];
    expect(lines.some((line) => line.endsWith(`"true"^^<${XSD.boolean}>`))).toBe(true);
  });
});
