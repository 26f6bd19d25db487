import type { Account } from '../../repository/accounts/account.js';
import { Accounts } from '../../repository/accounts/accounts.js';
import { Store } from '../../store/store.js';
import type { Location } from '../locations/location.js';

/** Works beside a server that holds the location, and needs none of its plug-ins. */
export async function readAccounts(location: Location): Promise<Account[]> {
  if (!(await location.hasStore())) return [];
  const store = new Store(await location.open({ readOnly: true }));
  return new Accounts(store).list().finally(() => store.close());
}
