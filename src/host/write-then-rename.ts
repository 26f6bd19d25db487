import { randomBytes } from 'node:crypto';
import { rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { flushDirectory } from '../storage/backends/lmdb/flush-directory.js';

/**
 * Gives a file or a folder its name only once it is whole. After a failure, an earlier one of that name is as it was.
 * A link of that name is replaced, not followed.
 * @param write Creates the path that it is given, which lies beside the target, and flushes what it writes.
 */
export async function writeThenRename(target: string, write: (partial: string) => Promise<unknown>): Promise<void> {
  const partial = `${target}.${randomBytes(4).toString('hex')}.partial`;
  try {
    await write(partial);
    await rename(partial, target);
  } catch (error) {
    await rm(partial, { recursive: true, force: true }).catch(() => undefined);
    throw error;
  }
  flushDirectory(dirname(target));
}
