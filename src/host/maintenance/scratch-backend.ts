import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StorageError } from '../../base/errors.js';
import type { Backend } from '../../storage/backends/backend.js';
import { LmdbBackend } from '../../storage/backends/lmdb/lmdb-backend.js';
import { describeSystemError } from '../files.js';

/** An empty back end in the system's temporary folder, of which nothing stays. */
export async function openScratchBackend(): Promise<Backend> {
  const folder = await mkdtemp(join(tmpdir(), 'trimaran-scratch-')).catch((cause: unknown) => {
    const problem = `cannot write in ${tmpdir()}: ${describeSystemError(cause)}; name another folder in TMPDIR`;
    throw new StorageError(problem, { cause });
  });
  const remove = () => rm(folder, { recursive: true, force: true }).catch(() => undefined);
  // Open files outlive their names, so not even a crash leaves them. Windows removes them only once they are closed.
  const backend = await LmdbBackend.open(folder).finally(remove);
  const close = backend.close.bind(backend);
  return Object.assign(backend, { close: () => close().finally(remove) });
}
