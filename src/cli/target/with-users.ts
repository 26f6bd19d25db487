import type { LocationOptions } from '../../host/locations/open-location.js';
import type { Users } from '../../host/users/users.js';
import { type TargetFlags, tokenIn } from './with-target.js';

/** The users of a location or of a server. */
export async function withUsers<Result>(
  flags: TargetFlags,
  options: Pick<LocationOptions, 'readOnly' | 'mustExist'>,
  work: (users: Users) => Promise<Result>,
): Promise<Result> {
  if (flags.endpoint) {
    const { remoteUsers } = await import('../client/remote-users.js');
    return work(remoteUsers(flags.endpoint, await tokenIn(flags)));
  }
  const { localRepositories } = await import('../../host/repositories/local-repositories.js');
  const { StoredUsers } = await import('../../host/users/stored-users.js');
  const { location, plugin: pluginModules, limit: limits } = flags;
  const repositories = localRepositories({ location, pluginModules, limits, keepModel: true, ...options });
  return work(new StoredUsers(repositories)).finally(() => repositories.closeAll());
}
