import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { RootDatabase } from 'lmdb';
import { StorageError } from '../../../base/errors.js';
import { checkFile, HEADER_PAGES, PAGE_BYTES } from './check-file.js';
import { asStorageError } from './failures.js';
import { flushDirectory } from './flush-directory.js';

/** Shared by all processes. One with `read` access takes a place for each version that it holds. */
const MOST_READ_TRANSACTIONS = 4096;

export type Database = RootDatabase<Uint8Array, Uint8Array>;

/**
 * - `write`: the directory's one writer. It creates the store if need be.
 * - `resume`: the writer, in place of a thread of this process that has died with the store open.
 * - `follow`: a reading thread in the writer's process, which shares its leases with the writer.
 * - `read`: a reader in any other process. Each snapshot holds an LMDB read transaction, so the file grows while it lasts.
 */
export type LmdbAccess = 'write' | 'resume' | 'follow' | 'read';

export async function openDatabase(directory: string, path: string, access: LmdbAccess): Promise<Database> {
  const { open } = await import('lmdb'); // slow to load, and of no use to a store in memory
  const isNew = !existsSync(path);
  if (access !== 'write' && isNew) throw new StorageError(`there is no store in ${directory}`);
  try {
    if (isNew) mkdirSync(directory, { recursive: true });
    else if (access === 'write' || access === 'read') checkFile(path);
    const database: Database = open({
      path,
      noSubdir: true,
      readOnly: access === 'read',
      encoding: 'binary',
      keyEncoding: 'binary',
      pageSize: PAGE_BYTES,
      maxReaders: MOST_READ_TRANSACTIONS,
      // With overlapping syncs, a commit would return before it is on disk.
      overlappingSync: false,
    });
    if (isNew) [directory, dirname(resolve(directory))].forEach(flushDirectory);
    return database;
  } catch (error) {
    // What a full disk leaves of a new file would be taken for a store that has been cut short.
    if (isNew && existsSync(path) && statSync(path).size < HEADER_PAGES * PAGE_BYTES) rmSync(path);
    throw asStorageError(`cannot open the store in ${directory}`, error);
  }
}
