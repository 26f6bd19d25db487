import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { StorageError, UnavailableError, UsageError } from '../../base/errors.js';
import { decompress } from '../../formats/input/decompress.js';
import { corpusCounts } from '../../search/text/corpus/corpus-section.js';
import type { Backend } from '../../storage/backends/backend.js';
import { StoreInUseError } from '../../storage/backends/lmdb/writer-claim.js';
import { type BackupSource, restoreBackup } from '../../storage/backup/restore-backup.js';
import { Store } from '../../store/store.js';
import { fileChunks } from '../files.js';
import { locationAt } from '../locations/location-at.js';
import type { Location } from '../locations/location.js';
import { prepareModelFile } from './restored-model.js';

export type RestoreOptions = Pick<DeadlineOptions, 'signal'> & {
  /** A file's path, or bytes. They may be compressed with gzip, bzip2 or xz. */
  readonly backup: string | BackupSource;
} & (
    | {
        readonly location: string;
        /** Allows it to replace a store that holds data or is damaged. */
        readonly replace?: boolean;
      }
    | {
        /** It must be empty, and stays open. */
        readonly backend: Backend;
      }
  );

export interface RestoreResult {
  readonly quads: number;
  /** When the backup's snapshot was taken, in ISO 8601. */
  readonly created: string;
  /** Whether the backup is of a user's repository. Only one besides a server's default is kept private. */
  readonly isPrivate: boolean;
  readonly warnings: readonly string[];
}

/**
 * Makes a store from a backup. If that is cut off or damaged, nothing has changed.
 * @example
 * await restore({ location: 'data', backup: 'monday.backup' });
 */
export async function restore(options: RestoreOptions): Promise<RestoreResult> {
  const fill = async (empty: Backend) => {
    const { created, isPrivate = false } = await restoreBackup(empty, openBackup(options));
    const store = new Store(empty);
    return { store, summary: { created, isPrivate, quads: await store.read(({ quads }) => quads.size) } };
  };
  if ('backend' in options) return { ...(await fill(options.backend)).summary, warnings: [] };

  const location = locationAt(options.location);
  const held = (await location.hasStore()) ? await holdForReplacing(location, options.replace ?? false) : undefined;
  try {
    const result = await location.rewrite(async (empty, markPrivate) => {
      const { store, summary } = await fill(empty);
      if (summary.isPrivate) await markPrivate(); // before its data is there
      return { summary, saveModelFile: await prepareModelFile(store, location.folder) };
    });
    return { ...result.summary, warnings: await result.saveModelFile() };
  } finally {
    await held?.close();
  }
}

function openBackup({ backup, signal }: RestoreOptions): BackupSource {
  const { name, content } = typeof backup === 'string' ? { name: backup, content: fileChunks(backup) } : backup;
  const deadline = new Deadline({ signal });
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of content) {
      await deadline.pause();
      yield chunk;
    }
  }
  return { name, content: decompress(chunks(), name) };
}

/** Gives nothing for a store that is too damaged to be opened, which is when a backup is needed most. */
async function holdForReplacing(location: Location, replace: boolean): Promise<Backend | undefined> {
  const kind = location.folder === undefined ? 'database' : 'folder';
  const advice = `restore into another ${kind}, or ask to replace it (--replace)`;
  let backend: Backend | undefined;
  try {
    backend = await location.hold('restore');
    if (!replace && (await holdsData(backend)))
      throw new UsageError(`the store in ${location.name} holds data; ${advice}`);
    return backend;
  } catch (cause) {
    await backend?.close();
    if (!(cause instanceof StorageError) || cause instanceof StoreInUseError || cause instanceof UnavailableError)
      throw cause;
    if (replace) return undefined;
    throw new StorageError(`${cause.message}; ${advice}`, { cause });
  }
}

function holdsData(backend: Backend): Promise<boolean> {
  return new Store(backend).read((snapshot) => snapshot.quads.size > 0 || corpusCounts(snapshot) !== undefined);
}
