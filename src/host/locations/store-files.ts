import { basename } from 'node:path';
import { isStoreFileName } from '../../storage/backends/lmdb/store-file.js';
import { DEFAULT_MODEL_FILE } from './open-location.js';

/** Whether the file has a name that a location keeps for itself. */
export function isStoreFile(path: string): boolean {
  return isStoreFileName(basename(path)) || basename(path) === DEFAULT_MODEL_FILE;
}
