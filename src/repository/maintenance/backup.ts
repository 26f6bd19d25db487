import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import type { Backend } from '../../storage/backends/backend.js';
import type { BackupNotes } from '../../storage/backup/contents.js';
import { writeBackup } from '../../storage/backup/write-backup.js';
import type { Reader } from '../reads/reader.js';
import { LeasedStream } from '../results/leased-stream.js';

export interface BackupOptions extends Pick<DeadlineOptions, 'signal'>, BackupNotes {}

/** The bytes of a backup. They can be read once: `close` a backup that you will not read. */
export type Backup = AsyncIterable<Uint8Array> & { close(): Promise<void> };

export function runBackup(reader: Reader, backend: Backend, { signal, isPrivate }: BackupOptions): Promise<Backup> {
  return reader.start({ signal }, (snapshot, lease) => {
    const deadline = new Deadline({ signal: lease });
    const bytes = writeBackup(backend, snapshot.sections, () => deadline.pause(), { isPrivate });
    return Promise.resolve(new LeasedStream(bytes, lease));
  });
}
