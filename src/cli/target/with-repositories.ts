/** The repositories of a location or of a server. */
import type { Location } from '../../host/locations/location.js';
import { locationAt } from '../../host/locations/location-at.js';
import { localRepositories } from '../../host/repositories/local-repositories.js';
import {
  checkRepositoryName,
  type CreatedRepository,
  DEFAULT_REPOSITORY,
  type Repositories,
  type RepositoryEntry,
} from '../../host/repositories/repositories.js';
import { StorageError, TrimaranError } from '../../base/errors.js';
import { serverRootOf } from '../client/server-address.js';
import { jsonIn, senderFor, type ServerRequest, warningsIn } from '../client/server-request.js';
import { type TargetFlags, tokenIn } from './with-target.js';

type Management = Pick<Repositories, 'list' | 'create' | 'close' | 'drop'>;

export async function withRepositories<Result>(
  flags: TargetFlags,
  work: (repositories: Management) => Promise<Result>,
): Promise<Result> {
  if (flags.endpoint) return work(ofServer(flags.endpoint, await tokenIn(flags), flags.signal));
  const { location, plugin: pluginModules, limit: limits } = flags;
  const local = localRepositories({ location, pluginModules, limits, keepModel: true });
  return work(ofLocation(local, locationAt(location))).finally(() => local.closeAll());
}

function ofLocation(local: Repositories, location: Location): Management {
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

function ofServer(endpoint: URL, token: string | undefined, signal?: AbortSignal): Management {
  const root = serverRootOf(endpoint);
  const send = senderFor({ token, signal });
  const call = (name: string, request: ServerRequest, action = '') => {
    checkRepositoryName(name);
    return send(new URL(`repositories/${name}${action}`, root), request);
  };

  /** Other stores have routes of the same name, which must not be told to drop anything. */
  async function list(): Promise<RepositoryEntry[]> {
    const headers = { Accept: 'application/json' };
    const entries = await jsonIn(await send(new URL('repositories', root), { method: 'GET', headers }));
    if (Array.isArray(entries) && entries.every(isEntry)) return entries;
    throw new TrimaranError(`${root.origin} is not a Trimaran server`);
  }

  return {
    list,
    async create(name, { model } = {}) {
      await list();
      const headers = model === undefined ? undefined : { 'Content-Type': 'text/turtle' };
      const response = await call(name, { method: 'PUT', headers, body: model });
      const created = (await jsonIn(response)) as Partial<CreatedRepository> | undefined;
      return { name, isOpen: false, warnings: created?.warnings ?? warningsIn(response.headersDistinct) };
    },
    async close(name) {
      (await call(name, { method: 'POST' }, '/close')).resume();
    },
    async drop(name) {
      await list();
      (await call(name, { method: 'DELETE' })).resume();
    },
  };
}

function isEntry(value: unknown): value is RepositoryEntry {
  return typeof value === 'object' && value !== null && 'name' in value && 'isOpen' in value;
}
