import { basename } from 'node:path';
import { STORE_FILE } from '../storage/backends/lmdb/lmdb-backend.js';
import { DEFAULT_MODEL_FILE } from './open-location.js';

const OWN_NAMES = [STORE_FILE, `${STORE_FILE}-lock`, DEFAULT_MODEL_FILE];

/** Whether the file has a name that a location keeps for itself. */
export function isStoreFile(path: string): boolean {
  return OWN_NAMES.includes(basename(path));
}
