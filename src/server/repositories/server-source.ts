import { UsageError } from '../../base/errors.js';
import type { Endpoint, OpenedEndpoint } from '../../host/endpoint.js';
import { emptyCatalog } from '../../host/repositories/empty-catalog.js';
import { DEFAULT_REPOSITORY, UnknownRepositoryError } from '../../host/repositories/repositories.js';
import type { RepositorySource } from '../../host/repositories/repository-source.js';

const ONLY_ONE = 'a server without a location has only one repository';

const NO_OTHERS: RepositorySource = {
  catalog: emptyCatalog(DEFAULT_REPOSITORY, ONLY_ONE),
  open: (name) => Promise.reject(new UnknownRepositoryError(name)),
  openNew: () => Promise.reject(new UsageError(ONLY_ONE)),
};

/** The default repository is open before the server starts, and is closed by whoever opened it. */
export function serverSource(endpoint: Endpoint, others = NO_OTHERS): RepositorySource {
  const lendDefault = async (): Promise<OpenedEndpoint> => ({
    endpoint: { ...endpoint, close: () => Promise.resolve() },
    settings: await endpoint.settings(),
    pluginMediaTypes: [],
    warnings: [],
  });
  return {
    ...others,
    readAccounts: () => endpoint.accounts(),
    open: (name) => (name === DEFAULT_REPOSITORY ? lendDefault() : others.open(name)),
  };
}
