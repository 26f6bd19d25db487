/** Published files, with their numbers of distinct quads as the data's SOURCE.md gives them. */
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { readLines } from './helpers.js';

export const FOLDER = process.env.TRIMARAN_DATA && join(process.env.TRIMARAN_DATA, 'real');

export const SMALL_FILES = {
  'bfo-1.1.1.owl.gz': 429, // its DOCTYPE's entities refer to other entities
  'bfo-core.ttl.gz': 1014,
  'countries.ttl.gz': 1618,
  'ireland-baronies-2.ttl.gz': 2019,
  'ireland-baronies-3.ttl.gz': 2020,
  'ireland-baronies-4.ttl.gz': 1100,
  'lubm-department0.owl.gz': 8521,
  'ogham-sites.ttl.gz': 6008,
  'pizza.owl.gz': 1944,
  'tutorial.trig.gz': 18,
  'univ-bench.ttl.gz': 293,
};

export const LARGE_FILES = {
  'lubm1-inferred.nt.gz': 138_478,
  'lubm1.nt.gz': 100_543,
  'openflights.ttl.gz': 364_536,
  'physh.jsonld.gz': 23_590,
  'schemaorg.jsonld.gz': 17_949,
  'schemaorg.rdf.gz': 17_949,
  'schemaorg.ttl.gz': 17_949,
  'stw.ttl.gz': 109_659,
  'unesco-thesaurus.ttl.gz': 88_636,
};

export async function distinctLines(name) {
  return new Set(await readLines({ content: createReadStream(join(FOLDER, name)), name }));
}
