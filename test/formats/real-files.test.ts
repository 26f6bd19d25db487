import { createReadStream, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { XSD } from '../../src/rdf/vocabulary.js';
import { readLines } from './helpers.js';

const folder = process.env.TRIMARAN_DATA && join(process.env.TRIMARAN_DATA, 'real');

/** Distinct quads, as the data's SOURCE.md gives them. */
const COUNTS = {
  'bfo-1.1.1.owl.gz': 429, // its DOCTYPE's entities refer to other entities
  'bfo-core.ttl.gz': 1014,
  'countries.ttl.gz': 1618,
  'ireland-baronies-2.ttl.gz': 2019,
  'ireland-baronies-3.ttl.gz': 2020,
  'ireland-baronies-4.ttl.gz': 1100,
  'lubm-department0.owl.gz': 8521,
  'lubm1-inferred.nt.gz': 138_478,
  'lubm1.nt.gz': 100_543,
  'ogham-sites.ttl.gz': 6008,
  'openflights.ttl.gz': 364_536,
  'physh.jsonld.gz': 23_590,
  'pizza.owl.gz': 1944,
  'schemaorg.jsonld.gz': 17_949,
  'schemaorg.rdf.gz': 17_949,
  'schemaorg.ttl.gz': 17_949,
  'stw.ttl.gz': 109_659,
  'tutorial.trig.gz': 18,
  'unesco-thesaurus.ttl.gz': 88_636,
  'univ-bench.ttl.gz': 293,
};

/** Several tests read these. */
const editions = new Map();

async function distinctLines(name) {
  const lines = editions.get(name) ?? new Set(await readLines({ content: createReadStream(join(folder, name)), name }));
  if (name.startsWith('schemaorg')) editions.set(name, lines);
  return lines;
}

describe.skipIf(!folder)('published files', { timeout: 60_000 }, () => {
  test('are all listed here', () => {
    const files = readdirSync(folder).filter((name) => /(?<!\.json)\.gz$/.test(name));
    expect(files.sort()).toEqual(Object.keys(COUNTS).sort());
  });

  test.each(Object.entries(COUNTS))('%s has %i quads', async (name, count) => {
    expect((await distinctLines(name)).size).toBe(count);
  });

  test.each(['schemaorg.jsonld.gz', 'schemaorg.rdf.gz'])('%s says the same as the Turtle', async (name) => {
    const turtle = await distinctLines('schemaorg.ttl.gz');
    expect([...(await distinctLines(name))].filter((line) => !turtle.has(line))).toEqual([]);
  });

  test('typed JSON booleans become text', async () => {
    const lines = await readLines({ content: readFileSync(join(folder, 'physh.jsonld.gz')) });
    expect(lines.some((line) => line.endsWith(`"true"^^<${XSD.boolean}>`))).toBe(true);
  });
});
