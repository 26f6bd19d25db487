import { UsageError } from '../../base/errors.js';
import type { Catalog } from './catalog.js';
import { DEFAULT_REPOSITORY, UnknownRepositoryError } from './repositories.js';

/** For a store that can have no repositories beside it. `reason` is told to whoever tries to create one. */
export function emptyCatalog(location: string, reason: string): Catalog {
  return {
    names: () => Promise.resolve([]),
    has: (name) => Promise.resolve(name === DEFAULT_REPOSITORY),
    locationOf(name) {
      if (name !== DEFAULT_REPOSITORY) throw new UnknownRepositoryError(name);
      return location;
    },
    create: () => Promise.reject(new UsageError(reason)),
    isPrivate: () => Promise.resolve(false),
    makePrivate: () => Promise.resolve(),
    drop: (name) => Promise.reject(new UnknownRepositoryError(name)),
  };
}
