/** Recognizes the data directory of a qEndpoint server, and says how to import it. */
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { shellWord } from '../../output/shell-word.js';
import { HDT_FOLDER, NATIVE_FOLDER } from './unmerged-changes.js';

export function isQEndpointDirectory(path: string): boolean {
  return existsSync(hdtFileIn(path)) || existsSync(join(path, NATIVE_FOLDER));
}

export function hdtFileIn(directory: string): string {
  return join(directory, HDT_FOLDER, 'index_dev.hdt');
}

/** The store goes beside the directory, which qEndpoint can then go on using. */
export function importAdvice(directory: string): string {
  const source = resolve(directory);
  const location = shellWord(`${source}-trimaran`);
  return [
    `${directory} is a qEndpoint data directory, whose data has not been imported. Import it, and serve the new store:`,
    `  trimaran load --location ${location} ${shellWord(source)}`,
    `  trimaran serve --location ${location}`,
  ].join('\n');
}
