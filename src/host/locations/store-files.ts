import { basename } from 'node:path';
import { isStoreFileName } from '../../storage/backends/lmdb/store-file.js';

export const DEFAULT_MODEL_FILE = 'repo_model.ttl';

/** Whether the file has a name that a location keeps for itself. */
export function isStoreFile(path: string): boolean {
  return isStoreFileName(basename(path)) || basename(path) === DEFAULT_MODEL_FILE;
}
