import type { OpenedEndpoint } from '../endpoint.js';
import { locationAt } from '../locations/location-at.js';
import type { LocationOptions } from '../locations/open-location.js';
import { readAccounts } from '../users/read-accounts.js';
import type { RepositorySource } from './open-repositories.js';
import { DEFAULT_REPOSITORY } from './repositories.js';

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
