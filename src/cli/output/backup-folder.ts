/** The backup of a whole server: a folder with `NAME.backup` for each repository. */
import { existsSync } from 'node:fs';
import { mkdir, readdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { UsageError } from '../../base/errors.js';
import { unreadable, unwritable } from '../../host/files.js';
import { checkRepositoryName, DEFAULT_REPOSITORY } from '../../host/repositories/repositories.js';
import { writeThenRename } from '../../host/write-then-rename.js';

const EXTENSION = '.backup';

export function backupFileIn(folder: string, repository: string): string {
  return join(folder, repository + EXTENSION);
}

/** The folder has its name only once it is whole. It must be new, or a dropped repository would come back with it. */
export async function writeBackupFolder(folder: string, fill: (partial: string) => Promise<void>): Promise<void> {
  if (existsSync(folder)) throw new UsageError(`${folder} exists already; name a new folder`);
  try {
    await writeThenRename(resolve(folder), async (partial) => {
      await mkdir(partial, { mode: 0o700 });
      await fill(partial);
    });
  } catch (cause) {
    throw unwritable(folder, cause);
  }
}

/** The default one comes first, since it has the users. */
export async function repositoriesInBackup(folder: string): Promise<string[]> {
  const files = await readdir(folder).catch((cause: unknown) => {
    throw unreadable(folder, cause);
  });
  const names = files.filter((file) => file.endsWith(EXTENSION)).map((file) => basename(file, EXTENSION));
  if (!names.includes(DEFAULT_REPOSITORY)) {
    throw new UsageError(`${folder} has no ${DEFAULT_REPOSITORY}${EXTENSION}, so "backup --all" did not write it`);
  }
  names.forEach(checkRepositoryName);
  return [DEFAULT_REPOSITORY, ...names.filter((name) => name !== DEFAULT_REPOSITORY).sort()];
}
