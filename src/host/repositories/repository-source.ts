import type { Account } from '../../repository/accounts/account.js';
import type { OpenedEndpoint } from '../endpoint.js';
import { locationAt } from '../locations/location-at.js';
import type { LocationOptions } from '../locations/open-location.js';
import { readAccounts } from '../users/read-accounts.js';
import type { Catalog } from './catalog.js';
import { DEFAULT_REPOSITORY } from './repositories.js';

/** How repositories are reached: in this thread or in others. */
export interface RepositorySource<Opened = OpenedEndpoint> {
  readonly catalog: Catalog;
  readonly open: (name: string) => Promise<Opened>;
  /** Makes a store with the default model in an empty location. */
  readonly openNew: (location: string) => Promise<OpenedEndpoint>;
  /** Reads the users without holding the default repository, which a server may have. */
  readonly readAccounts?: () => Promise<Account[]>;
}

/** The repositories of a location. A `model` among the options is the default repository's alone. */
export function repositorySource(
  options: LocationOptions,
  open: (options: LocationOptions) => Promise<OpenedEndpoint>,
): RepositorySource {
  const root = locationAt(options.location);
  const { catalog } = root;
  const shared = { ...options, model: undefined };
  return {
    catalog,
    open: (name) =>
      open(name === DEFAULT_REPOSITORY ? options : { ...shared, location: catalog.locationOf(name), mustExist: true }),
    readAccounts: () => readAccounts(root),
    openNew: (location) => open({ ...shared, location, readOnly: false, mustExist: false }),
  };
}
