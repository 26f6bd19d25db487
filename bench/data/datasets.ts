import { createWriteStream, existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { DATA_CACHE, sizeName } from '../harness/settings.js';
import { generateLubm } from './lubm.js';
import { unzippedData } from './public-data.js';

export type DatasetName = 'lubm' | 'flights';

/** The path of an N-Triples file of that many triples, which is generated on first use. */
export function lubmFile(triples: number): Promise<string> {
  return cachedFile(`lubm-${sizeName(triples)}.nt`, () => generateLubm(triples));
}

/** The path of OpenFlights as plain Turtle, or nothing without the public data. */
export async function flightsFile(): Promise<string | undefined> {
  const name = 'openflights.ttl';
  if (!process.env.TRIMARAN_DATA && !existsSync(join(DATA_CACHE, name))) return undefined;
  return cachedFile(name, () => [unzippedData('real', `${name}.gz`)]);
}

export function datasetFile(dataset: DatasetName, triples: number): Promise<string | undefined> {
  return dataset === 'lubm' ? lubmFile(triples) : flightsFile();
}

async function cachedFile(name: string, generate: () => Iterable<string>): Promise<string> {
  const file = join(DATA_CACHE, name);
  if (existsSync(file)) return file;
  mkdirSync(DATA_CACHE, { recursive: true });
  const unfinished = `${file}.${process.pid}.part`;
  await pipeline(generate(), createWriteStream(unfinished));
  renameSync(unfinished, file);
  return file;
}
