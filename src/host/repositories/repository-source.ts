import type { OpenedEndpoint } from '../endpoint.js';
import type { LocationOptions } from '../open-location.js';
import { readAccounts } from '../users/read-accounts.js';
import { FolderCatalog } from './folder-catalog.js';
import type { RepositorySource } from './open-repositories.js';
import { DEFAULT_REPOSITORY } from './repositories.js';

/** The repositories of a location. A `model` among the options is the default repository's alone. */
export function repositorySource(
  options: LocationOptions,
  open: (options: LocationOptions) => Promise<OpenedEndpoint>,
): RepositorySource {
  const catalog = new FolderCatalog(options.location);
  const shared = { ...options, model: undefined };
  return {
    catalog,
    open: (name) =>
      open(name === DEFAULT_REPOSITORY ? options : { ...shared, location: catalog.locationOf(name), mustExist: true }),
    readAccounts: () => readAccounts(options.location),
    openNew: (location) => open({ ...shared, location, readOnly: false, mustExist: false }),
  };
}
