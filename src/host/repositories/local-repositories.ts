import { resolveLimits } from '../../base/limits.js';
import { CacheBudget } from '../../storage/blocks/node-cache.js';
import { DEFAULT_CACHE_BYTES } from '../../storage/storage.js';
import type { LocationOptions } from '../locations/open-location.js';
import { openEndpoint } from '../open-endpoint.js';
import { ManagedRepositories } from './managed-repositories.js';
import type { OwnedRepositories } from './repositories.js';
import { repositorySource } from './repository-source.js';

/** The repositories of a location, in the calling thread. None is opened until it is used, the default one included. */
export function localRepositories(options: LocationOptions): OwnedRepositories {
  const cacheBudget = new CacheBudget(options.cacheBytes ?? DEFAULT_CACHE_BYTES);
  return new ManagedRepositories(
    repositorySource({ ...options, cacheBudget }, openEndpoint),
    resolveLimits(options.limits),
  );
}
