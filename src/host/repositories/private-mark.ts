/** The file that says of a folder that its repository is a user's, or was. It is read without opening the store. */
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { flushDirectory } from '../../storage/backends/lmdb/flush-directory.js';

const PRIVATE_MARK = '.private';

export function isMarkedPrivate(location: string): boolean {
  return existsSync(join(location, PRIVATE_MARK));
}

export async function markPrivate(location: string): Promise<void> {
  await writeFile(join(location, PRIVATE_MARK), '');
  flushDirectory(location);
}
