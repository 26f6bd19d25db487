/** The repositories of a location or of a server. */
import { StorageError } from '../../base/errors.js';
import { locationAt } from '../../host/locations/location-at.js';
import type { Location } from '../../host/locations/location.js';
import { localRepositories } from '../../host/repositories/local-repositories.js';
import { DEFAULT_REPOSITORY, type Repositories } from '../../host/repositories/repositories.js';
import { remoteRepositories, type RepositoryManagement } from '../client/remote-repositories.js';
import { type TargetFlags, tokenIn } from './with-target.js';

export async function withRepositories<Result>(
  flags: TargetFlags,
  work: (repositories: RepositoryManagement) => Promise<Result>,
): Promise<Result> {
  if (flags.endpoint) {
    return work(remoteRepositories(flags.endpoint, { token: await tokenIn(flags), signal: flags.signal }));
  }
  const { location, plugin: pluginModules, limit: limits } = flags;
  const local = localRepositories({ location, pluginModules, limits, keepModel: true });
  return work(ofLocation(local, locationAt(location))).finally(() => local.closeAll());
}

function ofLocation(local: Repositories, location: Location): RepositoryManagement {
  const open = (name: string) => local.use(name, () => Promise.resolve());
  return {
    async list() {
      const entries = await local.list();
      if (entries.length === 1 && !(await location.hasStore()))
        throw new StorageError(`there is no store in ${location.name}`);
      return entries;
    },
    async create(name, options) {
      const created = await local.create(name, options);
      if (!(await location.hasStore())) await open(DEFAULT_REPOSITORY);
      return created;
    },
    async close(name) {
      // Only a server can close what it holds. Opening says so, if one does.
      if (name !== DEFAULT_REPOSITORY) await open(name);
      await local.close(name);
    },
    drop: (name) => local.drop(name),
  };
}
