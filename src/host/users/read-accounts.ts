import type { Account } from '../../repository/accounts/account.js';
import { Accounts } from '../../repository/accounts/accounts.js';
import { LmdbBackend } from '../../storage/backends/lmdb/lmdb-backend.js';
import { storeFileIn } from '../../storage/backends/lmdb/store-file.js';
import { Store } from '../../store/store.js';

/** Works beside a server that holds the location, and needs none of its plug-ins. */
export async function readAccounts(location: string): Promise<Account[]> {
  if (!storeFileIn(location)) return [];
  const store = new Store(await LmdbBackend.open(location, 'read'));
  return new Accounts(store).list().finally(() => store.close());
}
