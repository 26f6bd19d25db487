import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { StorageError } from '../../base/errors.js';
import { FIRST_ID, sweepTerms } from '../../repository/maintenance/term-sweep.js';
import type { Backend } from '../../storage/backends/backend.js';
import { restoreBackup } from '../../storage/backup/restore-backup.js';
import { writeBackup } from '../../storage/backup/write-backup.js';
import { Store } from '../../store/store.js';
import type { Transaction } from '../../store/write/transaction.js';
import { locationAt } from '../locations/location-at.js';

const CACHE_BYTES = 64 * 2 ** 20;

export interface CompactOptions extends Pick<DeadlineOptions, 'signal'> {
  readonly location: string;
}

export interface CompactResult {
  readonly bytesBefore: number;
  readonly bytesAfter: number;
  readonly termsDropped: number;
}

/**
 * Drops the unused terms. A folder's store is then copied into a new file with full blocks, and nobody else may be
 * writing. On MongoDB the servers may go on, and the space of freed blocks is the database's to reuse.
 */
export async function compact({ location: text, signal }: CompactOptions): Promise<CompactResult> {
  const location = locationAt(text);
  if (!(await location.hasStore())) throw new StorageError(`there is no store in ${location.name}`);
  const hasFile = location.folder !== undefined;
  const backend = await (hasFile ? location.hold('compact') : location.open({ mustExist: true }));
  const store = new Store(backend, { cacheBytes: CACHE_BYTES });
  const deadline = new Deadline({ signal });
  try {
    const bytesBefore = await bytesOf(backend);
    const termsDropped = await dropUnusedTerms(store, deadline);
    if (!hasFile) return { bytesBefore, bytesAfter: await bytesOf(backend), termsDropped };

    const bytesAfter = await store.read(({ sections }) =>
      location.rewrite(async (empty) => {
        await restoreBackup(empty, { content: writeBackup(backend, sections, () => deadline.pause()) });
        return bytesOf(empty);
      }),
    );
    return { bytesBefore, bytesAfter, termsDropped };
  } finally {
    await store.close();
  }
}

function dropUnusedTerms(store: Store, deadline: Deadline): Promise<number> {
  const sweep = async (transaction: Transaction) => {
    const termsBefore = transaction.snapshot.dictionary.size;
    await sweepTerms(transaction, FIRST_ID, Infinity);
    return termsBefore - transaction.snapshot.dictionary.size;
  };
  return store.inBuildTurn(
    () => deadline.check(),
    () => store.write(sweep, { deadline }),
  );
}

async function bytesOf(backend: Backend): Promise<number> {
  return (await backend.bytesOnDisk?.()) ?? 0;
}
