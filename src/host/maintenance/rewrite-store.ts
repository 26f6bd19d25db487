/** Puts a new file in the place of a location's store. Whenever a crash comes, one of the two is there whole. */
import { chmod, chown, mkdir, mkdtemp, rename, rm, rmdir, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { StorageError } from '../../base/errors.js';
import type { Backend } from '../../storage/backends/backend.js';
import { flushDirectory } from '../../storage/backends/lmdb/flush-directory.js';
import { LmdbBackend } from '../../storage/backends/lmdb/lmdb-backend.js';
import {
  LOCK_SUFFIX,
  nextStoreFileIn,
  removeEarlierStores,
  STORE_FILE,
  storeFileIn,
  UNFINISHED_PREFIX,
} from '../../storage/backends/lmdb/store-file.js';
import { describeSystemError } from '../files.js';

/** The caller holds the present store, if that can be opened, for writing. */
export async function rewriteStore<Result>(
  location: string,
  fill: (empty: Backend) => Promise<Result>,
): Promise<Result> {
  let firstCreated: string | undefined;
  try {
    firstCreated = await mkdir(resolve(location), { recursive: true });
    const folder = await mkdtemp(join(location, UNFINISHED_PREFIX));
    try {
      const backend = await LmdbBackend.open(folder);
      const result = await fill(backend).finally(() => backend.close());
      await moveIn(join(folder, STORE_FILE), location);
      return result;
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  } catch (cause) {
    if (firstCreated) await removeEmptyFolders(resolve(location), firstCreated);
    if (!(cause instanceof Error && 'syscall' in cause)) throw cause;
    throw new StorageError(`cannot write in ${location}: ${describeSystemError(cause)}`, { cause });
  }
}

async function moveIn(file: string, location: string): Promise<void> {
  const [earlier, target] = [storeFileIn(location), nextStoreFileIn(location)];
  // The file goes last: its new name is what makes it the store.
  for (const suffix of [LOCK_SUFFIX, '']) {
    if (earlier) await copyAccess(earlier + suffix, file + suffix);
    await rename(file + suffix, target + suffix);
  }
  [location, dirname(resolve(location))].forEach(flushDirectory);
  removeEarlierStores(location);
}

/** So that a private store stays private, and a service can still open what root has compacted. */
async function copyAccess(from: string, to: string): Promise<void> {
  const earlier = await stat(from).catch(() => undefined);
  if (!earlier) return;
  await Promise.allSettled([chmod(to, earlier.mode), chown(to, earlier.uid, earlier.gid)]);
}

async function removeEmptyFolders(innermost: string, outermost: string): Promise<void> {
  for (let folder = innermost; folder.length >= outermost.length; folder = dirname(folder)) {
    await rmdir(folder).catch(() => undefined);
  }
}
