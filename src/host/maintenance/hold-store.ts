import { LmdbBackend } from '../../storage/backends/lmdb/lmdb-backend.js';
import { StoreInUseError } from '../../storage/backends/lmdb/writer-claim.js';

/** Opens the store as its writer, for work that no server can do in the caller's place. */
export async function holdStore(location: string, verb: 'compact' | 'restore'): Promise<LmdbBackend> {
  try {
    return await LmdbBackend.open(location);
  } catch (error) {
    if (!(error instanceof StoreInUseError)) throw error;
    throw new StoreInUseError(location, error.holder, `Stop that server or program first, and then ${verb} it`);
  }
}
