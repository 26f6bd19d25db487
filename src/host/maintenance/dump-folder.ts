/** qEndpoint's dump: all triples as `store.hdt`, in a folder that is named by the time. */
import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, rmdir } from 'node:fs/promises';
import { basename, join, relative, resolve, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { UsageError } from '../../base/errors.js';
import { HDT_MEDIA_TYPE } from '../../formats/rdf-syntaxes.js';
import type { Endpoint } from '../endpoint.js';
import { isInside, unwritable } from '../files.js';
import { isStoreFile } from '../locations/store-files.js';
import { REPOSITORIES_FOLDER } from '../repositories/folder-catalog.js';
import { writeThenRename } from '../write-then-rename.js';

const DUMP_FILE = 'store.hdt';
const TIME_NAME = /^\d{4}-\d\d-\d\d \d{6}$/;

/** A model may have come over HTTP, so what it names must lie in the location. */
export function dumpFolder(location: string, dumpLocation: string, time: Date): string {
  // A template such as `${locationHDT}` already starts with the location.
  const startsWithLocation = dumpLocation.startsWith(location.replace(/[/\\]?$/, '/'));
  const folder = startsWithLocation ? resolve(dumpLocation) : resolve(location, dumpLocation);
  if (!isInside(location, folder)) {
    throw new UsageError("mdlc:dumpLocation must be inside the store's location; a symbolic link there may lead out");
  }
  const [top] = relative(location, folder).split(sep);
  if (isStoreFile(top)) throw new UsageError(`mdlc:dumpLocation cannot be ${top}, which is the name of a store's file`);
  if (top === REPOSITORIES_FOLDER) throw new UsageError(`mdlc:dumpLocation cannot be ${top}, which holds other stores`);
  return join(folder, time.toISOString().slice(0, 19).replace('T', ' ').replaceAll(':', ''));
}

export function isDumpFolder(path: string): boolean {
  return TIME_NAME.test(basename(path)) && existsSync(join(path, DUMP_FILE));
}

/** The file has its name only once it is whole. */
export async function writeDumpFolder(endpoint: Endpoint, folder: string, signal: AbortSignal): Promise<string> {
  const file = join(folder, DUMP_FILE);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const { first, rest = [] } = await endpoint.dump({ union: true, accept: HDT_MEDIA_TYPE }, signal);
    yield first.bytes;
    for await (const { bytes } of rest) yield bytes;
  }
  try {
    await mkdir(folder, { recursive: true });
    await writeThenRename(file, (partial) => pipeline(chunks(), createWriteStream(partial, { flush: true })));
    return file;
  } catch (cause) {
    await rmdir(folder).catch(() => undefined);
    throw unwritable(file, cause);
  }
}
