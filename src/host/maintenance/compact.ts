import { StorageError } from '../../rdf/errors.js';
import { FIRST_ID, sweepTerms } from '../../repository/maintenance/term-sweep.js';
import { storeFileIn } from '../../storage/backends/lmdb/store-file.js';
import { restoreBackup } from '../../storage/backup/restore-backup.js';
import { writeBackup } from '../../storage/backup/write-backup.js';
import { Deadline, type DeadlineOptions } from '../../store/deadline.js';
import { Store } from '../../store/store.js';
import { holdStore } from './hold-store.js';
import { rewriteStore } from './rewrite-store.js';

const CACHE_BYTES = 64 * 2 ** 20;

export interface CompactOptions extends Pick<DeadlineOptions, 'signal'> {
  readonly location: string;
}

export interface CompactResult {
  readonly bytesBefore: number;
  readonly bytesAfter: number;
  readonly termsDropped: number;
}

/** Drops the unused terms, and copies the rest into a new file with full blocks. Nobody else may be writing. */
export async function compact({ location, signal }: CompactOptions): Promise<CompactResult> {
  if (!storeFileIn(location)) throw new StorageError(`there is no store in ${location}`);
  const backend = await holdStore(location, 'compact');
  const store = new Store(backend, { cacheBytes: CACHE_BYTES });
  const deadline = new Deadline({ signal });
  try {
    const bytesBefore = backend.bytesOnDisk() ?? 0;
    const termsBefore = await store.read(({ dictionary }) => dictionary.size);
    await store.write((transaction) => sweepTerms(transaction, FIRST_ID, Infinity), { deadline });
    return await store.read(async ({ sections, dictionary }) => {
      const content = writeBackup(backend, sections, () => deadline.pause());
      const { bytes } = await rewriteStore(location, (empty) => restoreBackup(empty, { content }));
      return { bytesBefore, bytesAfter: bytes, termsDropped: termsBefore - dictionary.size };
    });
  } finally {
    await store.close();
  }
}
