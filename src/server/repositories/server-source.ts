import type { Endpoint, OpenedEndpoint } from '../../host/endpoint.js';
import type { RepositorySource } from '../../host/repositories/open-repositories.js';
import { DEFAULT_REPOSITORY, UnknownRepositoryError } from '../../host/repositories/repositories.js';
import { UsageError } from '../../rdf/errors.js';

const refuseToCreate = () => Promise.reject(new UsageError('a server without a location has only one repository'));

const NO_OTHERS: RepositorySource = {
  catalog: {
    names: () => Promise.resolve([]),
    has: (name) => Promise.resolve(name === DEFAULT_REPOSITORY),
    locationOf: (name) => name,
    create: refuseToCreate,
    isPrivate: () => Promise.resolve(false),
    makePrivate: () => Promise.resolve(),
    drop: (name) => Promise.reject(new UnknownRepositoryError(name)),
  },
  open: (name) => Promise.reject(new UnknownRepositoryError(name)),
  openNew: refuseToCreate,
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
